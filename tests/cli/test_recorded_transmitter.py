import os
import subprocess
import tempfile
import unittest

from support import LD301, Peer, hartctl, json_lines, program, start

ZERO = "82BE0105F04D2B00AE"


class RecordedTransmitter(unittest.TestCase):
    def setUp(self):
        self.peer = self.enterContext(Peer(dict(LD301)))
        self.link = ["--link", self.peer.path]

    def test_info(self):
        [info] = json_lines("info", *self.link)
        self.assertEqual((info["manufacturer"], info["device_id"]), ("Smar", 389197))
        self.assertEqual((info["tag"], info["date"]), ("LT100", "1981-03-08"))
        self.assertEqual(info["message"], "TRANSMISSOR DE NIVEL")
        self.assertEqual((info["output"]["lower_range"], info["output"]["upper_range"]), (190, 1690))
        self.assertEqual(info["transducer"]["upper_limit"], 5107.745)

    def test_read(self):
        self.assertEqual(hartctl("read", HART_LINK=self.peer.path).stdout.split(), ["pv", "0", "mmH2O"])

    def test_status(self):
        [status] = json_lines(*self.link, "status")
        self.assertEqual(status["health"], "out_of_specification")
        self.assertEqual([each["name"] for each in status["conditions"]],
                         ["loop_current_saturated", "configuration_changed"])

    def test_ten_line_program(self):
        shown = subprocess.check_output([program("first_reading"), self.peer.path])
        self.assertTrue(shown.startswith(b"pv 0 mmH2O"), shown)

    def test_a_refusal_is_exit_4_in_words(self):
        for words in ["call", "read_long_tag"], ["raw", "20"]:
            done = hartctl(*self.link, *words)
            self.assertEqual(done.returncode, 4)
            self.assertIn("not implemented", done.stderr)

    def test_an_action_without_a_reply_is_sent_once_and_is_exit_5(self):
        self.peer.replies[ZERO] = None
        self.assertEqual(hartctl(*self.link, "call", "43", "--yes").returncode, 5)
        self.assertEqual(self.peer.requests.count(ZERO), 1)

    def test_a_short_or_damaged_reply_yields_no_value(self):
        for reply in "86BE0105F04D01050044040000C5", "86BE0105F04D010700440400000001C7":
            self.peer.replies["82BE0105F04D010084"] = reply
            done = hartctl(*self.link, "call", "1")
            self.assertEqual((done.returncode, done.stdout), (3, ""))

    def test_bad_input_is_exit_2_with_nothing_sent(self):
        cases = {
            "read --address 64": "0 to 63",
            "read --address 1x": "'1x'",
            "read --uid 12": "ten hex digits",
            "read --tag A --address 1": "excludes",
            "read --device toaster": "generic",
            "read extra": "extra",
            "scan --from 9 --to 3": "9 to 63",
            "watch --interval -1": "--interval",
            "call dampin": "write_damping",
            "call write_damping -1 --yes": "too small",
            "call write_damping dumping=1 --yes": "the fields are damping",
            "call write_damping 1": "--yes",
            "call write_damping 1 --yes --read-only": "read-only",
            "call write_message lower --yes": "packed ASCII",
            "raw 65536": "0 to 65535",
            "raw 200 0G --yes": "'0G'",
            "raw 200 " + "00" * 256: "255",
        }
        for line, cause in cases.items():
            with self.subTest(line):
                done = hartctl(*self.link, *line.split())
                self.assertEqual(done.returncode, 2)
                self.assertIn(cause, done.stderr)
        done = hartctl("read", "--link", self.peer.path + "?master=third")
        self.assertEqual(done.returncode, 2)
        self.assertIn("secondary", done.stderr)
        self.assertEqual(self.peer.requests, [])

    def test_a_terminal_is_asked_first(self):
        self.peer.replies[ZERO] = "86BE0105F04D2B020044EC"
        for answer, exit_code in (b"n\n", 2), (b"y\n", 0):
            keyboard, terminal = os.openpty()
            os.write(keyboard, answer)
            with start(*self.link, "call", "43", stdin=terminal, stderr=terminal) as running:
                self.assertEqual(running.wait(), exit_code)
            self.assertEqual(ZERO in self.peer.requests, exit_code == 0)
            os.close(keyboard)
            os.close(terminal)

    def test_each_link_failure_has_its_own_message(self):
        def message(*words):
            done = hartctl("read", *words)
            self.assertEqual(done.returncode, 3)
            return done.stderr

        self.assertIn("250 ohm", message(*self.link, "--address", "1"))
        with tempfile.TemporaryDirectory() as folder:
            self.assertIn("plugged in", message("--link", folder + "/ttyUSB0"))
        with start("watch", *self.link) as holder:
            holder.stdout.readline()
            self.assertIn("in use", message(*self.link))
            holder.terminate()

    def test_watch_never_repeats_an_old_value(self):
        with start("watch", "--json", "--interval", "0", "--link", self.peer.path + "?retries=0") as watching:
            self.assertIn('"values"', watching.stdout.readline())
            self.peer.replies["82BE0105F04D010084"] = None
            failure = next(line for line in watching.stdout if '"error"' in line)
            self.assertNotIn('"values"', failure)
            watching.terminate()
            self.assertEqual(watching.wait(), 130)
