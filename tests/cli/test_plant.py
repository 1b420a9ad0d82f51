import contextlib
import csv
import io
import json
import os
import pathlib
import shutil
import subprocess
import tempfile
import unittest

from support import free_port, hartctl, json_lines, listening, start

FIXTURES = pathlib.Path(__file__).resolve().parents[1] / "fixtures"
PLANT = str(FIXTURES / "plant-v1.toml")
LOOP = '=compressor, "house" #2/\x1b'


class InAFolder(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))


class Configuration(InAFolder):
    def test_a_version_1_backup_is_compared_and_restored(self):
        saved = shutil.copy(FIXTURES / "backup-v1.json", self.folder / "pt.json")
        link = ["--link", "sim:generic"]
        done = hartctl(*link, "diff", saved)
        self.assertEqual(done.returncode, 1)
        self.assertIn("range.upper: 50 kPa -> 100 kPa\n", done.stdout)
        self.assertIn("not checked:\n  current_trim", done.stdout)
        [plan] = json_lines(*link, "--read-only", "restore", "--dry-run", saved)
        self.assertEqual(([each["setting"] for each in plan["changes"]], [each["include"] for each in plan["left_alone"]]), (["range"], ["address"]))
        self.assertEqual(hartctl(*link, "restore", saved).returncode, 2)
        self.assertEqual(hartctl("--link", "sim:xgardiq", "--yes", "restore", saved).returncode, 2)
        self.assertEqual(len(list(self.folder.iterdir())), 1)
        for number in 1, 2:
            [restored] = json_lines(*link, "--yes", "restore", saved, "--include", "address")
            self.assertEqual((restored["written"], restored["previous"]), (["range", "polling_address"], str(self.folder / f"pt.before-{number}.json")))

    def test_a_backup_is_stable_needs_only_reads_and_opens_however_it_was_saved(self):
        first, second = self.folder / "first", self.folder / "second"
        for name in "generic", "observer-i", "xgardiq", "fl4000h", "excalibur-7000", "ultima-opir-5":
            for file in first, second:
                json_lines("--link", f"sim:{name}", "--read-only", "backup", str(file))
            self.assertEqual(first.read_bytes(), second.read_bytes())
            second.write_text(first.read_text().replace("\n", "\r\n"), encoding="utf-16")
            self.assertEqual(json_lines("diff", str(first), str(second))[0]["differences"], [])
        self.assertEqual(hartctl("--link", "sim:generic", "--address", "5", "backup", str(first)).returncode, 3)
        self.assertEqual((json.loads(first.read_text())["device"], len(list(self.folder.iterdir()))), (name, 2))


class Audit(InAFolder):
    def test_a_torn_version_1_trail_is_continued(self):
        trail = self.folder / "audit"
        earlier = (FIXTURES / "audit-v1.jsonl").read_text()
        trail.write_text(earlier + '{"version":1,"i')
        for link, words in ("xgardiq", "call 137"), ("xgardiq", "read"), ("ultima-opir-5", "call 46 120"):
            json_lines("--link", f"sim:{link}", "--yes", *words.split(), HART_AUDIT=str(trail), HART_PASSWORD="s3cret")
        added = [json.loads(line) for line in trail.read_text().splitlines()[3:]]
        self.assertEqual([(each["device"], each["command"], each["outcome"]) for each in added],
                         [("xgardiq", 137, "intended"), ("xgardiq", 137, "done"), ("ultima-opir-5", 6, "intended"), ("ultima-opir-5", 6, "done")])
        self.assertEqual([list(each) for each in added], [list(json.loads(earlier.splitlines()[0]))] * 4)
        self.assertNotRegex(trail.read_text(), "s3cret|73336372")

    def test_nothing_is_sent_without_its_line(self):
        done = hartctl("--link", "sim:generic", "--yes", "--trace", "--audit", "/dev/full", "call", "42")
        self.assertEqual((done.returncode, done.stderr.count(" sent  ")), (2, 1))


class Monitor(InAFolder):
    def samples(self, *words):
        """The first sample of each device in the plant, and all that was printed until then."""
        with start("monitor", PLANT, *words) as running:
            lines = []
            while not all(any(name in line for line in lines) for name in ("level", "gas_alarm", "kPa", "failure")):
                lines.append(running.stdout.readline())
                self.assertTrue(lines[-1], "it has ended")
            running.terminate()
            running.communicate()
        self.assertEqual(running.returncode, 130)
        self.assertNotIn("\x1b", "".join(lines))
        return lines

    def test_names_stay_text_in_every_output(self):
        self.assertIn(LOOP, [json.loads(line)["loop"] for line in self.samples("--json")])
        self.assertIn("'" + LOOP.replace("\x1b", "\\x1B"), [row["loop"] for row in csv.DictReader(io.StringIO("".join(self.samples("--csv"))))])
        self.assertIn("\\x1B / 1", "".join(self.samples()))
        self.assertEqual(hartctl("monitor", PLANT, "--duration", "0.01").returncode, 0)

    def test_the_live_table_puts_an_alarm_above_lost_ports(self):
        lost = "".join(f'[[loop]]\nlink = "{self.folder}/{number}"\n' for number in range(30))
        (self.folder / "plant.toml").write_text(f'version = 1\n{lost}[[loop]]\nname = "z"\nlink = "sim:xgardiq+alarm"\n')
        ours, theirs = os.openpty()
        with start("monitor", str(self.folder / "plant.toml"), stdout=theirs) as running, open(ours, "rb") as screen:
            os.close(theirs)
            while b"UTC" not in screen.readline():
                pass
            top = screen.readline()
            running.kill()
        self.assertIn(b"ALARM", top)

    def test_mqtt_across_a_broker_restart(self):
        self.check_broker_restart("mqtt", "", [], {})

    def test_mqtts_across_a_broker_restart(self):
        key, certificate = self.folder / "key.pem", self.folder / "certificate.pem"
        subprocess.run(["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-keyout", key, "-out", certificate,
                        "-subj", "/CN=broker", "-addext", "subjectAltName=IP:127.0.0.1"], check=True, capture_output=True)
        self.check_broker_restart("mqtts", f"user root\ncertfile {certificate}\nkeyfile {key}\n",
                                  ["--cafile", str(certificate)], {"SSL_CERT_FILE": str(certificate)})

    def check_broker_restart(self, scheme, settings, listener_flags, environment):
        port = free_port()
        (self.folder / "broker.conf").write_text(f"listener {port} 127.0.0.1\nallow_anonymous true\n{settings}")

        def receive(topic):
            listener = ["mosquitto_sub", "-h", "127.0.0.1", "-p", str(port), "-t", "site/" + topic, "-C", "1", "-W", "60"]
            return json.loads(subprocess.check_output(listener + listener_flags))

        with start("monitor", PLANT, "--mqtt", f"{scheme}://127.0.0.1:{port}/site", environment=environment) as running, contextlib.ExitStack() as ending:
            ending.callback(running.kill)
            for last in False, True:
                self.assertIn("away", running.stderr.readline())
                with listening(["/usr/sbin/mosquitto", "-c", str(self.folder / "broker.conf")], port):
                    while "connected" not in (said := running.stderr.readline()):
                        self.assertIn("away", said)
                    self.assertTrue(receive("%3Dcompressor%2C%20%22house%22%20%232%2F%1B/1/state")["alarms"])
                    status = receive("status")
                    self.assertEqual(status, {"online": True, "since": status["since"], "dropped_events": 0})
                    self.assertLessEqual(status["since"], receive("+/1/state")["time"])
                    if last:
                        running.kill()
                        while receive("status")["online"]:
                            pass
