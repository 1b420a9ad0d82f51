import csv
import io
import unittest

from support import Terminal, hartctl, json_lines

INSTRUMENTS = {"observer-i": 28, "xgardiq": 30, "fl4000h": 43, "excalibur-7000": 39}
SECRET = "s3cret-Word"


class Instruments(unittest.TestCase):
    def test_each_lists_all_its_own_commands(self):
        for name, count in INSTRUMENTS.items():
            [commands] = json_lines("commands", "--device", name)
            self.assertEqual(sum(each["number"] >= 128 for each in commands), count, name)

    def test_each_is_recognised_and_healthy_in_multidrop(self):
        link = ["--link", "sim:generic," + ",".join([*INSTRUMENTS, "generic-5"])]
        [found] = json_lines(*link, "scan")
        self.assertEqual([each["device"] for each in found], ["generic", *INSTRUMENTS, "generic"])
        for each in found:
            [status] = json_lines(*link, "--read-only", "--address", str(each["address"]), "status")
            self.assertEqual((status["health"], status["alarms"]), ("good", []), each["device"])

    def test_an_alarm_is_no_health_and_a_fault_is_no_alarm(self):
        for name in INSTRUMENTS:
            [alarmed] = json_lines("--link", f"sim:{name}+alarm", "status")
            self.assertEqual((alarmed["health"], bool(alarmed["alarms"])), ("good", True), name)
            [failed] = json_lines("--link", f"sim:{name}+fault", "status")
            self.assertEqual((failed["health"], failed["alarms"]), ("failure", []), name)

    def test_events_are_the_same_in_json_and_csv(self):
        for name in "observer-i", "fl4000h":
            words = ["--link", f"sim:{name}", "--read-only", "events"]
            [events] = json_lines(*words)
            rows = csv.DictReader(io.StringIO(hartctl(*words, "--csv").stdout))
            self.assertGreater(len(events), 1)
            self.assertEqual([(row["log"], row["description"]) for row in rows],
                             [(each["log"], each["description"]) for each in events])
        self.assertEqual(hartctl("--link", "sim:xgardiq", "events").returncode, 2)

    def test_what_belongs_to_another_instrument_is_not_sent(self):
        for words in "run bump-test", "call 157 0", "--device xgardiq call 132":
            done = hartctl("--link", "sim:observer-i", "--yes", "--trace", *words.split())
            self.assertEqual(done.returncode, 2, words)
            self.assertLessEqual(done.stderr.count(" sent "), 1, words)

    def test_a_password_appears_nowhere(self):
        done = hartctl("--link", "sim:xgardiq", "--yes", "--trace", "--json", "call", "137", HART_PASSWORD=SECRET)
        self.assertEqual(done.returncode, 0, done.stderr)
        frame = bytes.fromhex("82A0FC0000018910") + SECRET.encode().ljust(16, b"\0") + b"\0"
        decoded = hartctl("decode", frame.hex())
        with Terminal("--link", "sim:xgardiq", "--yes", "call", "137") as terminal:
            terminal.answer("password: ", SECRET)
            typed = terminal.results() + terminal.screen
        for shown in done.stdout + done.stderr, decoded.stdout + decoded.stderr, typed:
            self.assertNotIn(SECRET, shown)
            self.assertNotIn(SECRET[:4].encode().hex().upper(), shown.replace(" ", ""))
