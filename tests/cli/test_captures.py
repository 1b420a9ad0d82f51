import pathlib
import tempfile
import unittest

from support import capture, decoded, hartctl, json_lines, message, tshark, with_checksum

ASK_PV = bytes.fromhex("82BE0105F04D010084")
PV = bytes.fromhex("86BE0105F04D010700440400000000C7")


class Captures(unittest.TestCase):
    def setUp(self):
        self.file = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory())) / "file"

    def test_tcp_is_reassembled_and_an_impossible_length_ends_one_session(self):
        stream = message(0, 1, ASK_PV) + message(0, 2, ASK_PV)
        start = 2**32 - 5
        self.file.write_bytes(capture((1, start - 1, b""), (1, start + 20, stream[20:]), (2, 0, b"\1\0\3\0\0\1\0\7"), (2, 8, stream),
                                      (1, start, stream[:3]), (1, start, stream[:22])))
        messages, done = decoded(self.file)
        self.assertEqual([(each["sequence"], each["name"]) for each in messages], [(1, "read_primary_variable"), (2, "read_primary_variable")])
        self.assertEqual(done.returncode, 1)
        self.assertIn("claims 7 bytes", done.stderr)

    def test_a_capture_may_begin_with_a_probe(self):
        self.file.write_bytes(capture((1, 0, b"\0"), (1, 1, message(0, 1, ASK_PV))))
        self.assertEqual(len(decoded(self.file)[0]), 1)

    def test_frames_behind_a_line_that_is_not_hex_are_still_shown(self):
        done = hartctl("decode", "--json", stdin=f"port reopened\n{PV.hex()}\n".encode())
        self.assertEqual((done.returncode, done.stdout.count("\n")), (2, 1))
        self.assertIn("line 1", done.stderr)

    def test_a_cut_off_capture_gives_what_it_holds(self):
        self.file.write_bytes(capture((1, 0, message(0, 1, ASK_PV)), (1, 17, message(0, 2, ASK_PV)))[:-3])
        messages, done = decoded(self.file)
        self.assertEqual((len(messages), done.returncode), (1, 2))
        self.assertIn("cut off", done.stderr)

    def test_command_77_is_unwrapped_H15_H16(self):
        [outer] = json_lines("decode", "86A64E0B15384D1300D0000086BE0105F04D01070044040000000001")
        inner = outer["forwarded"]
        self.assertEqual((inner["unique_id"], inner["command"], inner["fields"]["value"]), ("3E0105F04D", 1, 0))
        self.assertNotEqual(inner["device_status"], outer["device_status"])

    def test_a_password_is_blanked_inside_command_77_and_a_direct_pdu(self):
        secret = b"s3cret".ljust(16, b"\0")
        forwarded = with_checksum(bytes.fromhex("82A64E0B15384D1B 000005 82A0FC0000018910") + secret)
        stream = message(0, 1, forwarded) + message(0, 2, b"\0\0\0\x89\x10" + secret + b"\2\x1d\x10" + secret, 4)
        self.file.write_bytes(capture((1, 0, stream)))
        messages, done = decoded(self.file)
        self.assertEqual(len(messages), 2)
        self.assertNotIn(secret[:4].hex().upper(), done.stdout)

    def test_hex_logs(self):
        for out, back, time in [("12:34:56 TX", "12:34:57 RX", "12:34:56"), ("[2026-03-01 08:00:01.250] ->", "[2026-03-01 08:00:01.5] <-", "2026-03-01 08:00:01.250"),
                                ("02:00:00.1 Tx:", "02:00:00.2 Rx:", "02:00:00.1")]:
            self.file.write_text(f"{out} FF FF {ASK_PV.hex(' ')}\n{back} {PV[:5].hex(' ')}\n{back} {PV[5:].hex(' ')}\n")
            asked, answered = json_lines("decode", "--file", str(self.file))
            self.assertEqual((asked["time"], asked["direction"], answered["direction"], answered["frame"]), (time, "sent", "received", PV.hex().upper()))

    def test_a_recording_and_a_trace_hold_the_same_frames_and_no_password(self):
        done = hartctl("--link", "sim:xgardiq", "--yes", "--trace", "--record", str(self.file), "call", "137", HART_PASSWORD="s3cret")
        traced = [each["frame"] for each in json_lines("decode", stdin=done.stderr.encode())]
        self.assertEqual([each["frame"] for each in decoded(self.file)[0]], traced)
        self.assertEqual([(each["pt.command"], each["malformed"]) for each in tshark(self.file).values()], [(number, False) for number in ("0", "0", "137", "137")])
        self.assertNotIn(b"s3cret", self.file.read_bytes())
        self.assertEqual(hartctl("--link", "sim:generic", "--record", str(self.file / "x"), "read").returncode, 2)
