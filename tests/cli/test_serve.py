import contextlib
import pathlib
import select
import socket
import subprocess
import tempfile
import unittest

from support import capture, hartctl, json_lines, message, start, tshark

SECRET = "00112233445566778899aabbccddeeff"
ASK_IDENTITY = message(0, 2, bytes.fromhex("0280000082"))


@contextlib.contextmanager
def serving(*flags):
    with start("serve", "--link", "sim:generic,xgardiq+alarm", "--listen", "127.0.0.1:0", *flags) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.terminate()
        assert server.wait() == 130, server.stderr.read()


def dial(link, version=1):
    connection = socket.create_connection(("127.0.0.1", int(link.rsplit(":", 1)[1])), timeout=60)
    connection.sendall(bytes([version]) + bytes.fromhex("0000000001000D010000EA60"))
    return connection, next_message(connection)


def next_message(connection):
    header = b""
    while len(header) < 8 or len(header) < int.from_bytes(header[6:8]):
        header += connection.recv(1) or b"\0"
    return header


class Serve(unittest.TestCase):
    def setUp(self):
        self.file = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory())) / "file"

    def test_verbs_work_unchanged_on_both_transports(self):
        with serving() as tcp:
            for link in tcp, tcp.replace("hartip:", "hartip+udp:"):
                [found] = json_lines("--link", link, "scan")
                self.assertEqual([(each["sub_device"], each["device"]) for each in found], [(None, "generic"), (1, "generic"), (2, "xgardiq")])
                self.assertEqual(json_lines("--link", link, "--tag", found[2]["tag"], "status"), json_lines("--link", "sim:generic,xgardiq+alarm", "--address", "1", "status"))
                self.assertEqual(hartctl("--link", link, "--uid", found[1]["unique_id"], "--yes", "call", "42").returncode, 4)
                self.assertIn("is a gateway", hartctl("--link", link, "status").stderr)

    def test_wireshark_finds_nothing_malformed(self):
        with serving() as link:
            connection, stream = dial(link)
            with connection:
                for request in ASK_IDENTITY, message(0, 3, bytes.fromhex("0281030080")), message(0, 4, b"", 2), message(0, 5, b"", 1):
                    connection.sendall(request)
                    stream += b"|||" + next_message(connection)
        sent = stream.split(b"|||")
        self.file.write_bytes(capture(*[(1, sum(map(len, sent[:at])), each) for at, each in enumerate(sent)]))
        dissected = list(tshark(self.file).values())
        self.assertEqual([each["malformed"] for each in dissected], [False] * 5)
        self.assertEqual(dissected[1]["pt.rsp.flags"], "0x04")

    def test_a_full_server_and_an_open_address_are_refused(self):
        with serving("--sessions", "1") as link, dial(link)[0]:
            done = hartctl("--link", link, "info")
            self.assertEqual(done.returncode, 3)
            self.assertIn("session", done.stderr)
        done = hartctl("serve", "--link", "sim:generic", "--listen", "0.0.0.0:0")
        self.assertEqual(done.returncode, 2)
        self.assertIn("--insecure", done.stderr)

    def test_tls_with_our_client_and_with_openssl(self):
        self.file.write_text(f"plant:{SECRET}\r\n", encoding="utf-16")
        with serving("--key-file", str(self.file)) as link:
            self.assertEqual(json_lines("--link", link, "--address", "1", "info", HART_PSK=f"plant:{SECRET}")[0]["device"], "xgardiq")
            self.assertIn("same key", hartctl("--link", link, "info", HART_PSK=f"plant:{SECRET[::-1]}").stderr)
            server, _ = dial(link, 2)
            with server, socket.create_server(("127.0.0.1", 0)) as relay, subprocess.Popen(
                    ["openssl", "s_client", "-quiet", "-tls1_2", "-psk", SECRET, "-psk_identity", "plant", "-connect", f"127.0.0.1:{relay.getsockname()[1]}"],
                    stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, bufsize=0) as tool, relay.accept()[0] as client:
                tool.stdin.write(b"\2" + ASK_IDENTITY[1:])
                while tool.stdout not in (ready := select.select([server, client, tool.stdout], [], [])[0]):
                    for source in ready:
                        (client if source is server else server).sendall(source.recv(4096))
                answer = tool.stdout.read(11)
                tool.kill()
            self.assertEqual(answer.hex(), "0201030000020025068000")
