import signal
import subprocess
import unittest

from support import Terminal, hartctl, json_lines, program, served, start


class Procedures(unittest.TestCase):
    def test_are_listed_without_a_link(self):
        [listed] = json_lines("run", "--device", "generic")
        self.assertEqual([each["name"] for each in listed], ["loop-test", "trim-current", "set-clock"])

    def test_bad_input_is_exit_2_and_names_what_is_allowed(self):
        for words, cause in [("loop-test 4,99 --yes", "25"), ("loop-test hodl=1 --yes", "hold"),
                             ("loop-test", "--yes"), ("loop-test --yes --read-only", "--read-only"),
                             ("no-such --yes", "loop-test"), ("trim-current --yes", "at_4")]:
            done = hartctl("--link", "sim:generic", "run", *words.split())
            self.assertEqual(done.returncode, 2, words)
            self.assertIn(cause, done.stderr)

    def test_a_signal_or_a_closed_pipe_releases_the_current(self):
        with served("generic") as link:
            for ending in signal.SIGINT, signal.SIGTERM, signal.SIGHUP, "pipe":
                hold = "hold=0.2" if ending == "pipe" else "hold=300"
                with start(*link, "--yes", "run", "loop-test", "20,19,18,17,16,15", hold) as running:
                    self.assertIn("fixed at 20 mA", running.stderr.readline())
                    self.assertIn("fixed at 20 mA", running.stderr.readline(), "first the plan, and now the step")
                    if ending == "pipe":
                        running.stderr.close()
                    else:
                        running.send_signal(ending)
                    self.assertEqual(running.wait(), 130)
                self.assertEqual(json_lines(*link, "call", "2")[0]["fields"]["loop_current"], 8)

    def test_someone_at_a_terminal_confirms_and_reads_the_meter(self):
        with Terminal("--link", "sim:generic", "--json", "run", "trim-current") as terminal:
            terminal.answer("[y/N] ", "y")
            for reading in "four", "4.02", "19.9":
                terminal.answer("[mA] ", reading)
            self.assertEqual(terminal.results(), '{"at_4":4.02,"at_20":19.9}\n')

    def test_a_plugin_from_outside_the_library(self):
        self.assertEqual(subprocess.check_output([program("own_plugin")], text=True).splitlines(),
                         ["Acme pH probe: maintenance_required", "fouling: 2.5 %", "Acme pH probe: good"])
