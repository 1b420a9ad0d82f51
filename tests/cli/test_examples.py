"""The examples that no other test runs. `./run compat` gives release 1.0's examples the same test."""

import csv
import subprocess
import unittest

from support import program, served


def output_of(name, *words):
    return subprocess.check_output([program(name), *words], text=True, stdin=subprocess.DEVNULL, timeout=120)


class Examples(unittest.TestCase):
    def test_event_export(self):
        events = csv.DictReader(output_of("event_export").splitlines())
        self.assertEqual([each["log"] for each in events], ["alarm", "warning", "fault"])

    def test_open_path_reading(self):
        with served("ultima-opir-5") as (_, link):
            self.assertRegex(output_of("open_path_reading", link), r"(?s)^gas 0 LEL·m\n.*\ngood\b")

    def test_xgardiq_calibration(self):
        self.assertRegex(output_of("xgardiq_calibration"), r"^Methane read 4\d\.\d %LEL, and now reads (49|50)\.\d\n$")
