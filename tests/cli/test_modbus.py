import subprocess
import unittest

from support import hartctl, json_lines, served

SIMULATED = ["--link", "sim:ultima-opir-5,ultima-opir-5+alarm"]


def mbpoll(link, *words):
    port = link[1].removeprefix("modbus-rtu:")
    options, values = words[:2], words[2:]
    return subprocess.run(["mbpoll", "-m", "rtu", "-b", "9600", "-P", "none", "-0", "-1", "-o", "10", *options, port, *values],
                          capture_output=True, text=True, timeout=60, check=False)


class Modbus(unittest.TestCase):
    def test_json_has_the_shapes_of_hart(self):
        for words in ["scan", "--to", "2"], ["read"], ["status"], ["call", "4"], ["watch", "--count", "1"]:
            [modbus] = json_lines(*SIMULATED, *words)
            [hart] = json_lines("--link", "sim:generic", *[word.replace("4", "1") for word in words])
            if words[0] == "scan":
                self.assertEqual([each["device"] for each in modbus], ["ultima-opir-5"] * 2)
                modbus, hart = modbus[0], hart[0]
            self.assertEqual(list(modbus), list(hart), words)

    def test_an_alarm_is_found_by_its_unit(self):
        alarms = [bool(json_lines(*SIMULATED, "--address", unit, "status")[0]["alarms"]) for unit in "12"]
        self.assertEqual(alarms, [False, True])

    def test_bad_input_is_exit_2_with_nothing_written(self):
        for words in ["call 46 61", "call 4 5500", "call 24 10 false false", "--tag X read",
                      "--address 0 read", "--address 248 read", "sniff", "--device xgardiq read", "raw 128"]:
            done = hartctl(*SIMULATED, "--yes", "--trace", *words.split())
            self.assertEqual(done.returncode, 2, words + done.stderr)
            self.assertNotIn(" 01 06 ", done.stderr)

    def test_raw_shows_an_exception_in_words(self):
        self.assertEqual(json_lines(*SIMULATED, "raw", "3", "00040001")[0]["data"], "02157C")
        done = hartctl(*SIMULATED, "raw", "4", "00040001")
        self.assertEqual(done.returncode, 4)
        self.assertIn("function", done.stderr.split("exception 1:")[1])

    def test_decode_names_the_registers_of_a_reply(self):
        frames = "01 03 00 04 00 01 C5 CB  01 03 02 15 7C B7 35  01 84 02 C2 C1".split()
        asked, answered, refused = json_lines("decode", "--device", "ultima-opir-5", *frames)
        self.assertEqual((asked["type"], asked["register"], asked["count"]), ("request", 4, 1))
        self.assertIn("5500", str(answered["fields"]))
        self.assertEqual(refused["response_code"], 2)
        self.assertEqual(hartctl("decode", "--device", "ultima-opir-5", "010300040001C5CC").returncode, 1)

    def test_decode_keeps_a_log_s_time_and_direction(self):
        [asked] = json_lines("decode", "--device", "ultima-opir-5", stdin=b"10:00:01.5 TX: 01 03 00 04 00 01 C5 CB\n")
        self.assertEqual((asked["time"], asked["direction"]), ("10:00:01.5", "sent"))

    def test_mbpoll_reads_and_writes_the_simulator(self):
        with served("ultima-opir-5") as link:
            self.assertRegex(mbpoll(link, "-r", "4").stdout, r"\[4\]:\s+5500")
            self.assertEqual(mbpoll(link, "-r", "46", "17").returncode, 0)
            self.assertEqual(json_lines(*link, "raw", "3", "002E0001")[0]["data"], "020011")
            self.assertIn("Illegal data value", mbpoll(link, "-r", "46", "61").stderr)
