"""Opens the files that release 1.0 wrote. check.py runs this among 1.0's own tests of hartctl."""

import contextlib
import json
import pathlib
import shutil
import tempfile
import unittest

from support import hartctl, json_lines, served, start

FIXTURES = pathlib.Path(__file__).resolve().parents[1] / "fixtures"


@contextlib.contextmanager
def lasting(name):
    """Gives the flags that reach one instrument. A gateway spares HART the minutes of a true-speed line."""
    if name == "ultima-opir-5":
        with served(name) as link:
            yield link
        return
    with start("serve", "--link", f"sim:{name}", "--listen", "127.0.0.1:0", "--to", "0", "--allow-writes") as server:
        try:
            uid = json_lines("--link", f"sim:{name}", "scan", "--to", "0")[0][0]["unique_id"]
            yield ["--link", server.stdout.readline().strip(), "--uid", uid]
        finally:
            server.terminate()


def leaves(tree, path=()):
    if not isinstance(tree, (dict, list)):
        return {path: tree}
    members = tree.items() if isinstance(tree, dict) else enumerate(tree)
    return {place: leaf for key, member in members for place, leaf in leaves(member, (*path, key)).items()}


class Files(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))

    def check_backup(self, name, changed):
        saved = shutil.copy(FIXTURES / "backups" / f"{name}.json", self.folder)
        earlier = json.loads(pathlib.Path(saved).read_text())
        with lasting(name) as link:
            done = hartctl(*link, "--json", "diff", saved)
            self.assertEqual(done.returncode, 1, done.stderr)
            compared = json.loads(done.stdout)
            self.assertLessEqual(changed, {each["setting"] for each in compared["differences"]})
            self.assertFalse({each["setting"] for each in compared["not_checked"]} & earlier["settings"].keys())
            json_lines(*link, "--yes", "restore", saved, "--include", "output")
            self.assertEqual(json_lines(*link, "diff", saved)[0]["differences"], [])
            json_lines(*link, "backup", str(self.folder / "today"))
        today = leaves(json.loads((self.folder / "today").read_text())["settings"])
        self.assertEqual({place: today.get(place) for place in leaves(earlier["settings"])}, leaves(earlier["settings"]))

    def test_generic_backup(self):
        self.check_backup("generic", {"tag", "message", "range", "damping"})

    def test_observer_i_backup(self):
        self.check_backup("observer-i", {"tag", "alarm_level", "alarm_delay", "alarm_latching"})

    def test_xgardiq_backup(self):
        self.check_backup("xgardiq", {"tag", "alarms", "bump_test", "relays"})

    def test_fl4000h_backup(self):
        self.check_backup("fl4000h", {"tag", "sensitivity", "alarm_delay", "alarm_latching"})

    def test_excalibur_7000_backup(self):
        self.check_backup("excalibur-7000", {"tag", "level", "range", "vessel", "alarm_process_1"})

    def test_ultima_opir_5_backup(self):
        self.check_backup("ultima-opir-5", {"levels", "beam_block_fault_delay", "relays_energised"})

    def test_every_device_of_a_plant_file_is_polled(self):
        first = {}
        with start("monitor", str(FIXTURES / "plant-v1.toml"), "--json", "--duration", "60") as running:
            for line in map(json.loads, running.stdout):
                if line["type"] == "sample":
                    first.setdefault(line["device"], (line["target"], line["error"]))
                if len(first) == 4:
                    break
            running.kill()
        self.assertEqual(first, {"excalibur-7000": ("0", None), "xgardiq": ("1", None),
                                 "generic": ("PT-103", None), "ultima-opir-5": ("1", None)})

    def test_an_audit_trail_is_kept_and_continued_alike(self):
        trail = pathlib.Path(shutil.copy(FIXTURES / "audit-v1.jsonl", self.folder))
        earlier = trail.read_text()
        json_lines("--link", "sim:generic", "--yes", "--audit", str(trail), "call", "write_damping", "2")
        self.assertTrue(trail.read_text().startswith(earlier))
        entries = [json.loads(line) for line in trail.read_text().splitlines()]
        keys = entries[0].keys() - {"id", "time", "user"}
        entries = [{key: entry[key] for key in keys} for entry in entries]
        self.assertEqual(entries[2:], entries[:2])
