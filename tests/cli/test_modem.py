import math
import pathlib
import struct
import tempfile
import unittest
import wave
import xml.etree.ElementTree

from support import hartctl, json_lines

REQUEST = "82BE0105F04D010084"
REPLY = "86BE0105F04D010700440400000000C7"


def signal(frames, rate, peak):
    """Bell 202, made without the library."""
    samples, cycles = [0.0] * (rate // 20), 0.0
    for frame in frames:
        bits = [1] * 4
        for byte in b"\xff" * 5 + bytes.fromhex(frame):
            data = [byte >> bit & 1 for bit in range(8)]
            bits += [0, *data, 1 - sum(data) % 2, 1]
        edges = [cycles]
        for bit in bits + [1, 1]:
            edges.append(edges[-1] + (1 if bit else 2200 / 1200))
        for index in range((len(edges) - 1) * rate // 1200):
            whole, part = divmod(index * 1200 / rate, 1)
            low, high = edges[int(whole)], edges[int(whole) + 1]
            samples.append(peak * math.sin(2 * math.pi * (low + part * (high - low))))
        samples += [0.0] * (rate // 20)
    return samples


class Modem(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))

    def wav(self, rate, *channels):
        with wave.open(str(self.folder / "in.wav"), "wb") as file:
            file.setparams((len(channels), 2, rate, 0, "NONE", ""))
            words = [round(max(-1, min(1, each)) * 32767) for frame in zip(*channels, strict=True) for each in frame]
            file.writeframes(struct.pack(f"<{len(words)}h", *words))
        return str(self.folder / "in.wav")

    def table(self, text, encoding="utf-8"):
        (self.folder / "in.csv").write_text(text, encoding=encoding)
        return str(self.folder / "in.csv")

    def assertHears(self, path, frames, code=0, saying=""):
        done = hartctl("modem", "decode", path)
        self.assertEqual((done.stdout.split(), done.returncode), (frames, code), done.stderr)
        self.assertIn(saying, done.stderr)

    def test_any_rate_and_channel(self):
        for rate in 8000, 44100, 384000:
            sound = signal([REQUEST, REPLY], rate, 0.3)
            self.assertHears(self.wav(rate, [0.0] * len(sound), sound), [REQUEST, REPLY])
        sound = signal([REQUEST, REQUEST], 8000, 0.3)
        self.assertHears(self.wav(8000, sound, sound), [REQUEST, REQUEST])

    def test_what_is_encoded_is_decoded(self):
        for name in "out.wav", "out.flac":
            path = str(self.folder / name)
            self.assertEqual(hartctl("modem", "encode", path, "--rate", "22050", stdin=f"{REQUEST}\nFF FF {REPLY}".encode()).returncode, 0)
            self.assertHears(path, [REQUEST, REPLY])
        done = hartctl("modem", "encode", path, REQUEST[:-1] + "5")
        self.assertEqual(done.returncode, 2)
        self.assertHears(path, [REQUEST, REPLY])

    def test_json_and_plot(self):
        plot = self.folder / "plot.svg"
        [heard] = json_lines("modem", "decode", self.wav(16000, signal([REPLY], 16000, 0.25)), "--volts", "2", "--plot", str(plot))
        self.assertAlmostEqual(heard["time"], 0.05 + 4 / 1200, delta=0.02)
        self.assertAlmostEqual(heard["level"], 1, delta=0.1)
        self.assertAlmostEqual(heard["frequency_error"], 0, delta=0.2)
        self.assertGreater(heard["signal_to_noise"], 20)
        labels = [each.text for each in xml.etree.ElementTree.parse(plot).iter() if each.get("font-size") == "18"]
        self.assertEqual("".join(labels).lstrip("F"), REPLY)

    def test_tables_as_oscilloscopes_save_them(self):
        rows = [(index / 50000 - 0.1, 3 + volts) for index, volts in enumerate(signal([REQUEST], 50000, 0.25))]
        for head, row, encoding in [
            ("Model,X\nTIME,CH1\n", lambda _, t, v: f"{t:.6e},{v:.3f}\n", "utf-8-sig"),
            ("Zeit;Kanal A\r\n(ms);(mV)\r\n\r\n", lambda _, t, v: f"{t * 1e3:.3f};{v * 1e3:.1f}\r\n".replace(".", ","), "utf-16"),
            ("X,CH1,Start,Increment,\nSequence,Volt,-0.1,2e-05\n", lambda i, _, v: f"{i},{v:.3f},\n", "utf-8"),
            ("", lambda _, t, v: f",,,{t:.6f},{v:.3f},\n", "utf-8"),
        ]:
            [heard] = json_lines("modem", "decode", self.table(head + "".join(row(i, *each) for i, each in enumerate(rows)), encoding))
            self.assertEqual(heard["frame"], REQUEST, head)
            self.assertAlmostEqual(heard["level"], 0.5, delta=0.05)

    def test_bad_files_name_their_cause_after_their_frames(self):
        whole = pathlib.Path(self.wav(8000, signal([REQUEST, REPLY], 8000, 0.3)))
        whole.write_bytes(whole.read_bytes()[:-2000])
        self.assertHears(str(whole), [REQUEST], 2, "cut short")
        self.assertHears(self.wav(4000, [0.0] * 99), [], 2, "4000 Hz")
        self.assertHears(self.table("shopping list\n"), [], 2, "neither a sound file")
        self.assertHears(str(self.folder / "absent.wav"), [], 2, "No such file")
        rows = "".join(f"{index / 10000},{volts:.3f}\n" for index, volts in enumerate(signal([REQUEST], 10000, 0.25)))
        self.assertHears(self.table(rows + "oops,1\n"), [REQUEST], 2, "'oops'")

    def test_clipping_and_too_low_a_level_are_reported(self):
        self.assertHears(self.wav(48000, signal([REQUEST], 48000, 2)), [REQUEST], saying="clipped")
        rows = "".join(f"{index / 10000},{volts:.4f}\n" for index, volts in enumerate(signal([REQUEST], 10000, 0.035)))
        self.assertHears(self.table(rows), [], saying="too low")
