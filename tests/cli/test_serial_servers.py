import contextlib
import json
import unittest

from support import free_port, hartctl, json_lines, listening, served, start


def ser2net(link, accepter, port):
    device = link[1].removeprefix("modbus-rtu:")
    settings = f"connection: &one#  accepter: {accepter}tcp,127.0.0.1,{port}#  connector: serialdev,{device},9600n81,local#  options:#    kickolduser: true#    chardelay: false"
    return listening(["/usr/sbin/ser2net", "-n", "-u", "-Y", settings], port)


class SerialServers(unittest.TestCase):
    def test_hart_and_modbus_through_ser2net(self):
        for name, form, accepter in [("xgardiq", "tcp://{}", ""), ("xgardiq", "rfc2217://{}?check_parity=false", "telnet(rfc2217),"),
                                     ("ultima-opir-5", "modbus-rtu:tcp://{}", ""), ("ultima-opir-5", "modbus-rtu:rfc2217://{}", "telnet(rfc2217),")]:
            port = free_port()
            with self.subTest(form), served(f"{name}+alarm") as link, ser2net(link, accepter, port):
                [status] = json_lines("--link", form.format(f"127.0.0.1:{port}"), "status")
                self.assertTrue(status["alarms"])

    def test_watch_goes_on_when_the_server_is_back(self):
        port = free_port()
        with served("ultima-opir-5") as link, contextlib.ExitStack() as first:
            first.enter_context(ser2net(link, "", port))
            with start("--link", f"modbus-rtu:tcp://127.0.0.1:{port}", "--json", "watch", "--interval", "0") as watching:
                try:
                    samples = (json.loads(line) for line in watching.stdout)
                    self.assertIn("values", next(samples))
                    first.close()
                    self.assertIn("connect", next(each for each in samples if "error" in each)["error"])
                    with ser2net(link, "", port):
                        self.assertEqual(next(each for each in samples if "values" in each)["health"], "good")
                finally:
                    watching.terminate()

    def test_each_failure_has_its_own_message(self):
        for link, code, cause in [(f"tcp://127.0.0.1:{free_port()}", 3, "Connection refused"), ("tcp://no..host:1", 3, "unknown host"),
                                  ("tcp://127.0.0.1", 2, "HOST:PORT"), ("rfc2217://127.0.0.1:1?rts=true", 2, "check_parity")]:
            done = hartctl("--link", link, "read")
            self.assertEqual(done.returncode, code, link)
            self.assertIn(cause, done.stderr)
