"""hartctl on the real ALSA library, whose file plugin stands in for a card."""

import contextlib
import fcntl
import os
import pathlib
import subprocess
import tempfile
import unittest

from support import hartctl, json_lines, program

CONFIGURATION = """
pcm.nothing {{ type null }}
pcm.speaker {{ type file; slave.pcm nothing; file "{0}/played"; format raw }}
pcm.tape {{ type file; slave.pcm nothing; file "{0}/tape"; format raw }}
pcm.microphone {{ type file; slave.pcm nothing; file "/dev/null"; infile "{0}/recorded"; format raw }}
"""

# The peer counts time in samples, so however late it runs, only these waits could notice.
LINK = "audio:speaker?capture=microphone&latency=10s&gap=2s"


@unittest.skipUnless(os.path.exists(program("audio_peer")), "built without ALSA")
class SoundCard(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / "alsa.conf").write_text(CONFIGURATION.format(self.folder))
        self.alsa = {"ALSA_CONFIG_PATH": str(self.folder / "alsa.conf")}

    def fifo(self, name):
        """Held open both ways, so that neither side waits for the other to open it."""
        os.mkfifo(self.folder / name)
        end = os.open(self.folder / name, os.O_RDWR)
        self.addCleanup(os.close, end)
        return end

    @contextlib.contextmanager
    def peer(self, *words):
        played, recorded = self.fifo("played"), self.fifo("recorded")
        fcntl.fcntl(recorded, fcntl.F_SETPIPE_SZ, 4096)  # What it holds is latency.
        with subprocess.Popen([program("audio_peer"), *words], stdin=played,
                              stdout=recorded) as running:
            try:
                yield
            finally:
                running.terminate()

    def test_read_gets_an_xgardiqs_values_through_samples(self):
        with self.peer("xgardiq", "48000", "1"):
            [report] = json_lines("--link", LINK, "read", **self.alsa)
        values = {each["name"]: (each["value"], each["unit"]) for each in report["values"]}
        self.assertEqual(values["gas"], (0, "%LEL"))
        self.assertEqual(values["supply_voltage"], (24, "V"))
        self.assertEqual(values["sensor_temperature"], (21.5, "degC"))

    def test_another_rate_channel_and_level(self):
        with self.peer("generic", "8000", "2"):
            done = hartctl("--link", LINK + "&rate=8000&channel=2&level=0.1", "call", "1",
                           **self.alsa)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.assertIn("25 kPa", done.stdout)

    def test_sniff_hears_a_reply_and_plays_nothing(self):
        tape = self.folder / "tape"
        hartctl("--link", "audio:tape?capture=nothing&rate=8000&retries=0", "info", **self.alsa)
        request = tape.read_bytes()
        tape.write_bytes(b"")
        with self.peer("xgardiq", "8000", "1"):
            (self.folder / "played").write_bytes(request)
            [frame] = json_lines("--link", "audio:tape?capture=microphone&rate=8000&gap=2s",
                                 "sniff", "--count", "1", **self.alsa)
        self.assertEqual((frame["type"], frame["command"]), ("reply", 0))
        self.assertEqual(tape.read_bytes(), b"")

    def test_a_missing_device_is_one_line_of_our_own(self):
        for link, use in [("audio:absent", "play"), ("audio:nothing?capture=absent", "record")]:
            done = hartctl("--link", link, "read", **self.alsa)
            self.assertEqual(done.returncode, 3)
            [line] = done.stderr.splitlines()
            self.assertIn(f"there is no sound device 'absent' to {use} on", line)
