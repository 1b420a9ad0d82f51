"""What hartctl says of alarms and of a request that it is about to send."""

import csv
import fcntl
import io
import json
import os
import pathlib
import re
import struct
import tempfile
import termios
import unicodedata
import unittest

from support import LD301, Peer, Terminal, hartctl, json_lines, start, with_checksum

ASK_PV = "82BE0105F04D010084"
ASK_STATUS = "82BE0105F04D3000B5"
MAKERS_BIT = with_checksum(bytes.fromhex("86BE0105F04D3003001004")).hex()


def columns(line):
    return sum(2 if unicodedata.east_asian_width(each) in "WF" else 0 if unicodedata.combining(each) else 1 for each in line)


class WithAPlant(unittest.TestCase):
    def plant(self, loops):
        file = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory())) / "plant.toml"
        file.write_text("version = 1\n" + "".join(f'[[loop]]\nname = "{name}"\nlink = "{link}"\n' for name, link in loops.items()), encoding="utf-8")
        return str(file)


class Alarms(WithAPlant):
    def test_status_begins_with_them(self):
        for words, first in (("sim:xgardiq+alarm", "ALARM: "), ("sim:xgardiq", "alarms: none\n"),
                             ("sim:xgardiq --device generic", "alarms: unknown\n")):
            shown = hartctl("status", "--link", *words.split()).stdout
            self.assertTrue(shown.startswith(first), shown)

    def test_every_face_says_unknown_and_what_is_missing(self):
        with Peer(LD301 | {ASK_STATUS: MAKERS_BIT, ASK_PV: None}) as peer:
            link = peer.path + "?retries=0"
            done = hartctl("--link", link, "watch", "--count", "1")
            self.assertEqual(done.returncode, 3)
            self.assertRegex(done.stdout, "Z  alarms unknown  .*values missing")
            watched = json.loads(hartctl("--link", link, "--json", "watch", "--count", "1").stdout)
            self.assertEqual((watched["alarms_incomplete"], "no reply" in watched["error"]), (True, True))

            def first_sample(marker, *flags):
                with start("monitor", self.plant({"tank": link}), *flags) as running:
                    lines = [running.stdout.readline()]
                    while lines[-1] and marker not in lines[-1]:
                        lines.append(running.stdout.readline())
                    running.kill()
                return lines

            self.assertIn("alarms unknown", first_sample("values missing")[-1])
            self.assertTrue(json.loads(first_sample('"sample"', "--json")[-1])["alarms_incomplete"])
            *_, row = csv.DictReader(io.StringIO("".join(first_sample(",reading,", "--csv"))))
            self.assertEqual((row["alarms"], row["detail"][:22]), ("unknown", "The values are missing"))


class LiveTable(WithAPlant):
    LOOPS = {"压缩机房的第二号气体探测器": "sim:xgardiq+alarm", "Straße é": "sim:ultima-opir-5+alarm",
             "a rather long name for the loop of a boiler": "sim:generic", "gone": "/dev/null"}

    def screen(self, width):
        """The first drawing that has every loop, without its colours."""
        ours, theirs = os.openpty()
        fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", 40, width, 0, 0))
        with start("monitor", self.plant(self.LOOPS), stdout=theirs) as running, open(ours, "rb", buffering=0) as terminal:
            os.close(theirs)
            try:
                shown = b""
                while True:
                    shown += terminal.read(4096)
                    for drawing in shown.split(b"\x1b[H\x1b[J")[:-1]:
                        if all(word in drawing for word in (b"gas_alarm", b"lel_alarm", b"good", b"NO DATA", b"pv ")):
                            return re.sub("\x1b\\[[0-9;]*m", "", drawing.decode()).splitlines()
            finally:
                running.kill()

    def test_fits_every_width_with_whole_values_and_alarms_first(self):
        whole = set(re.split(" {2,}", "  ".join(self.screen(600))))
        readings = {each for each in whole if re.fullmatch(r"[a-z_0-9]+ -?\d.*", each)}
        names = tuple({each.split()[0] for each in readings})
        self.assertIn("pv 25 kPa", readings)
        for width in 40, 41, 47, 60, 79, 80, 81, 132:
            with self.subTest(width):
                lines = self.screen(width)
                self.assertLess(max(map(columns, lines)), width, lines)
                phrases = [each for line in lines for each in re.split(" {2,}", line)]
                self.assertLessEqual({each for each in phrases if each.startswith(names)}, readings)
                self.assertIn("pv 25 kPa", phrases)
                for alarm in "ALARM gas_alarm_1", "ALARM lel_alarm":
                    self.assertRegex(phrases[phrases.index(alarm) + 1], r"^gas \d")
                self.assertLess(phrases.index("ALARM lel_alarm"), phrases.index("good"))


class Requests(unittest.TestCase):
    def said(self, link, words):
        done = hartctl("--link", link, "--yes", *words.split())
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stderr.splitlines()[0]

    def test_yes_says_what_was_understood(self):
        [info] = json_lines("--link", "sim:generic", "info")
        for words, consequence in (("call write_range kPa 0 50", "reversed"), ("raw 35 0C 00000000 42480000", "reversed"),
                                   ("run loop-test 12,5 hold=0", "12 mA, then 5 mA"), ("call 40 12", "will see 12 mA"),
                                   ("call write_polling_address 3", "parks the loop current")):
            said = self.said("sim:generic", words)
            self.assertIn(consequence, said)
            self.assertIn(f"'{info['tag']}' at address 0 (unique id {info['unique_id']})", said)
        self.assertNotIn("reversed", self.said("sim:generic", "call write_range kPa 50 0"))
        self.assertIn("OPIR-5 at unit 1", self.said("sim:ultima-opir-5", "call 46 120"))

    def test_restore_names_the_device(self):
        with tempfile.TemporaryDirectory() as folder:
            saved = pathlib.Path(folder, "pt.json")
            saved.write_bytes((pathlib.Path(__file__).resolve().parents[1] / "fixtures/backup-v1.json").read_bytes())
            self.assertRegex(hartctl("--link", "sim:generic", "--yes", "restore", str(saved)).stderr, "this restore on .* at address 0")

    def test_the_result_names_the_alarm(self):
        self.assertRegex(hartctl("--link", "sim:xgardiq", "call", "read_alarm", "1").stdout, "^alarm +second\n")
        self.assertEqual(json_lines("--link", "sim:xgardiq", "call", "read_alarm", "1")[0]["request"], {"alarm": "second"})

    def test_run_warns_before_it_asks(self):
        with Terminal("--link", "sim:excalibur-7000+alarm", "run", "loop-test", "12,5") as terminal:
            terminal.answer("[y/N] ", "n")
            self.assertRegex(terminal.screen, "(?s)Warning: .*alarm 1 has tripped.*Excalibur 7000.*12 mA, then 5 mA")
            self.assertEqual(terminal.process.wait(), 2)
