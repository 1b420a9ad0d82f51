import subprocess
import tempfile
import unittest
from pathlib import Path

from support import hartctl, json_lines, program

REQUEST = "82BE0105F04D010084"
REPLY = "862A0B6BCF49010700680ABCC9385033"
PV = {"unit": "kg/cm2", "value": -0.024562985}


class Decode(unittest.TestCase):
    def test_takes_hex_as_people_paste_it(self):
        pairs = [REPLY[at:at + 2] for at in range(0, len(REPLY), 2)]
        for words in ([REPLY.lower()], pairs, ["-".join(pairs)], ["0x" + ", 0x".join(pairs)],
                      ["FFFFFFFFFF" + REPLY], ["1CFFFFFFFF" + REPLY + "0000"]):
            with self.subTest(words):
                [frame] = json_lines("decode", *words)
                self.assertEqual(frame["fields"], PV)
                self.assertEqual(frame["device_status"],
                                 ["loop_current_fixed", "cold_start", "configuration_changed"])

    def test_reads_files_as_editors_save_them(self):
        text = f"# a log\n{REQUEST}\n\nFF FF {REPLY[:12]}\n{REPLY[12:]}  # wrapped\n"
        with tempfile.TemporaryDirectory() as folder:
            log = Path(folder, "log.txt")
            for encoding in "ascii", "utf-8-sig", "utf-16":
                for ending in "\n", "\r\n", "\r":
                    log.write_bytes(text.replace("\n", ending).encode(encoding))
                    frames = json_lines("decode", "--file", str(log))
                    self.assertEqual([frame.get("fields") for frame in frames], [None, PV])

    def test_a_damaged_frame_is_exit_1_without_a_value_and_costs_no_other(self):
        for damaged in REPLY[:-2] + "00", REPLY[:-6], "FFFF86BE0105F04D01C8":
            done = hartctl("decode", "--json", stdin=f"{damaged}\nFFFF{REQUEST}\n".encode())
            first, second = done.stdout.splitlines()
            self.assertEqual(done.returncode, 1)
            self.assertIn('"problem"', first)
            self.assertNotIn('"fields"', first)
            self.assertNotIn('"problem"', second)

    def test_bad_input_is_exit_2_with_its_line(self):
        for typed, cause in ((b"\n\n82 B", "line 3"), (b"", "no frame"), (b"55 55", "no frame"),
                             (b"0" * 70000, "longer than")):
            done = hartctl("decode", stdin=typed)
            self.assertEqual(done.returncode, 2)
            self.assertIn(cause, done.stderr)

    def test_the_example_explains_a_file(self):
        shown = subprocess.check_output([program("explain_file"), "/dev/stdin"], input=f"{REQUEST}\n{REPLY}\n", text=True)
        self.assertIn('"unit":"kg/cm2"', shown)
        self.assertTrue(shown.endswith("2 frames, all good\n"), shown)
