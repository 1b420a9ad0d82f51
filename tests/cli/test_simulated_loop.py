import pathlib
import signal
import subprocess
import unittest

from support import hartctl, json_lines, program, start

VERBS = "scan info read status commands call raw decode sniff events run watch backup diff restore monitor serve modem simulate".split()


class SimulatedLoop(unittest.TestCase):
    def test_a_write_that_lacks_only_yes_is_told_only_that(self):
        done = hartctl("--link", "sim:generic", "call", "write_range", "kPa", "50", "-50")
        self.assertEqual(done.stderr, "hartctl: write_range changes the device: add --yes to send it without a terminal\n")

    def test_every_verb_has_help(self):
        for verb in VERBS:
            done = hartctl(verb, "--help")
            self.assertEqual(done.returncode, 0)
            self.assertIn(f"hartctl {verb}", done.stdout)

    def test_the_manual_page_and_the_completion_know_every_verb(self):
        folder = pathlib.Path(__file__).resolve().parents[2] / "src/cli"

        def completions(*words):
            script = f'source "$0"; COMP_WORDS=("$@"); COMP_CWORD={len(words)}; _hartctl; echo "${{COMPREPLY[@]}}"'
            return subprocess.check_output(["bash", "-c", script, folder / "completion.bash", program("hartctl"), *words], text=True).split()

        self.assertEqual(sorted(completions("")), sorted(VERBS))
        self.assertEqual(completions("--device", "ob"), ["observer-i"])
        self.assertEqual(completions("restore", "--dr"), ["--dry-run"])
        self.assertEqual(completions("--device", "xgardiq", "run", "bu"), ["bump-test"])
        for verb in VERBS:
            self.assertIn(f"\n.B {verb}", (folder / "hartctl.1").read_text())

    def test_commands_needs_no_link(self):
        [commands] = json_lines("commands", "--device", "generic")
        self.assertEqual([(each["name"], each["effect"]) for each in commands if each["number"] == 42],
                         [("reset_device", "action")])

    def test_each_scanned_device_can_be_chosen_in_every_way(self):
        link = ["--link", "sim:generic,generic-6,generic-5"]
        [found] = json_lines("scan", *link)
        self.assertEqual([(each["address"], each["hart_revision"]) for each in found], [(0, 7), (1, 6), (2, 5)])
        for each in found:
            for flag, key in ("--address", "address"), ("--tag", "tag"), ("--uid", "unique_id"):
                [info] = json_lines("info", *link, flag, str(each[key]))
                self.assertEqual(info["unique_id"], each["unique_id"])
            [read] = json_lines("read", *link, "--address", str(each["address"]))
            self.assertEqual((read["values"][0]["name"], read["values"][0]["unit"]), ("pv", "kPa"))

    def test_a_served_device_keeps_its_settings_and_its_text_stays_text(self):
        with start("simulate", "generic") as served:
            link = ["--link", served.stdout.readline().strip()]
            try:
                json_lines(*link, "--yes", "call", "write_range", "kPa", "50", "-50")
                [called] = json_lines(*link, "call", "15")
                self.assertEqual(called["fields"]["lower_range"], -50)
                json_lines(*link, "--yes", "call", "write_long_tag", "a\x1b[2J")
                self.assertEqual(hartctl(*link, "call", "20").stdout, "long_tag  a\\x1B[2J\n")
            finally:
                served.send_signal(signal.SIGINT)
            self.assertEqual(served.wait(), 130)

    def test_sniff_hears_bursts_and_sends_nothing(self):
        done = hartctl("sniff", "--count", "2", "--json", "--trace", "--link", "sim:generic?burst=true&timing=wire")
        self.assertEqual(done.returncode, 0)
        self.assertEqual(done.stdout.count('"type":"burst"'), 2)
        self.assertNotIn(" sent ", done.stderr)

    def test_watch_ends_at_its_count_a_signal_or_a_closed_pipe(self):
        words = ["watch", "--interval", "0", "--link", "sim:generic"]
        self.assertEqual([line["health"] for line in json_lines(*words, "--count", "3")], ["good"] * 3)
        for number in signal.SIGINT, signal.SIGTERM:
            with start(*words) as watching:
                watching.stdout.readline()
                watching.send_signal(number)
                watching.communicate()
                self.assertEqual(watching.returncode, 130)
        with start(*words) as watching:
            watching.stdout.close()
            self.assertEqual(watching.wait(), 130)

    def test_examples(self):
        self.assertEqual(subprocess.check_output([program("coroutine_poller")]), b"25 kPa\n" * 5)
        self.assertEqual(subprocess.check_output([program("burst_listener")]).count(b"25"), 3)
