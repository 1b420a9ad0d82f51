"""hartctl as a HART-IP client of a scripted server, of OpenSSL's, and under the eyes of tshark."""

import contextlib
import pathlib
import select
import shutil
import socket
import struct
import subprocess
import tempfile
import threading
import unittest

from support import LD301, hartctl, json_lines, with_checksum

KEY = "000102030405060708090a0b0c0d0e0f"
BURST = bytes.fromhex("8140FD95266F091F00100100004B46386E3DC001002742A7F42C4002003D0000000000A39F5EC285")
ZERO = bytes.fromhex("82BE0105F04D2B00AE")


def response(request, body=b"", status=0, version=None):
    header = bytes([version or request[0], 1, request[2], status]) + request[4:6]
    return header + struct.pack(">H", 8 + len(body)) + body


def read_message(stream):
    header = stream.read(8)
    return header and header + stream.read(int.from_bytes(header[6:]) - 8)


class Server:
    """A native HART-IP device with the replies of the recorded LD301."""

    def __init__(self, scheme="hartip", answer=None, session=None):
        self.datagrams = scheme == "hartip+udp"
        self.socket = socket.socket(type=socket.SOCK_DGRAM if self.datagrams else socket.SOCK_STREAM)
        self.socket.bind(("127.0.0.1", 0))
        if not self.datagrams:
            self.socket.listen()
        self.link = f"{scheme}://127.0.0.1:{self.socket.getsockname()[1]}"
        self.special = answer or (lambda request: None)
        self.session = session or Server.converse
        self.received = []
        self.stop, self.stopped = socket.socketpair()
        self.thread = threading.Thread(target=self.serve)

    def __enter__(self):
        self.thread.start()
        return self

    def __exit__(self, *_):
        self.stop.close()
        self.thread.join()
        self.socket.close()
        self.stopped.close()

    def serve(self):
        while self.socket in select.select([self.socket, self.stopped], [], [])[0]:
            if self.datagrams:
                request, sender = self.socket.recvfrom(2048)
                self.socket.sendto(self.answer(request), sender)
            else:
                with self.socket.accept()[0] as connection, contextlib.suppress(ConnectionError):
                    self.session(self, connection)

    def converse(self, connection):
        with connection.makefile("rb") as stream:
            while (request := read_message(stream)) and (said := self.answer(request)):
                connection.sendall(said)

    def answer(self, request):
        """Empty to hang up."""
        self.received.append(request)
        if (said := self.special(request)) is not None:
            return said
        frame = request[8:]
        if request[2] != 3:
            return response(request, frame)
        refusal = with_checksum(b"\x86" + frame[1:7] + b"\x02\x40\x44").hex()
        return response(request, bytes.fromhex(LD301.get(frame.hex().upper(), refusal)))


def publish_when_subscribed(request):
    if request[14:18] != bytes.fromhex("1F090215"):
        return None
    echo = with_checksum(b"\x86" + request[9:15] + b"\x0b\x00\x44" + request[16:-1])
    return response(request, echo) + bytes.fromhex("0102030000010030") + BURST


class Client(unittest.TestCase):
    def assert_fails(self, link, words, code=3, **environment):
        done = hartctl("--link", link, "read", **environment)
        self.assertEqual((done.returncode, done.stdout), (code, ""), done.stderr)
        self.assertIn(words, done.stderr)

    def test_reads_and_closes_its_session_h18(self):
        for scheme in "hartip", "hartip+udp":
            with Server(scheme) as server:
                self.assertEqual(hartctl("--link", server.link, "read").stdout.split(), ["pv", "0", "mmH2O"])
            self.assertEqual(server.received[0].hex(), "010000000001000d010000ea60")
            self.assertEqual(server.received[-1].hex(), f"01000100{len(server.received):04x}0008")

    def test_each_failure_to_connect_has_its_message(self):
        with socket.socket() as unheard:
            unheard.bind(("127.0.0.1", 0))
            self.assert_fails(f"hartip://127.0.0.1:{unheard.getsockname()[1]}", "cannot connect")
        for scheme in "hartip", "hartip+udp":
            self.assert_fails(f"{scheme}://empty..label", "unknown host")
            with Server(scheme, lambda request: response(request, status=15)) as server:
                self.assert_fails(server.link, "is full")
        with Server(answer=lambda request: bytes(8)) as server:
            self.assert_fails(server.link, "claims 0 bytes")

    def test_an_action_that_is_cut_is_sent_once_and_exits_5(self):
        with Server(answer=lambda request: b"" if request[8:] == ZERO else None) as server:
            done = hartctl("--link", server.link, "--yes", "raw", "43")
        self.assertEqual(done.returncode, 5, done.stderr)
        self.assertEqual([each[8:] for each in server.received].count(ZERO), 1)

    def test_an_action_is_resent_only_after_a_known_communication_error(self):
        for status, code, times in (0x84, 5, 1), (0x88, 3, 3):
            complaint = with_checksum(b"\x86" + ZERO[1:7] + bytes([2, status, 0]))
            with Server(answer=lambda request, complaint=complaint: response(request, complaint) if request[8:] == ZERO else None) as server:
                done = hartctl("--link", server.link, "--yes", "call", "43")
            self.assertEqual((done.returncode, [each[8:] for each in server.received].count(ZERO)), (code, times))

    def test_the_factory_key_needs_first_session(self):
        digits = b"www.hartcomm.org".hex()
        spellings = [digits, digits.upper(), b"www.hartcomm.org".hex(" "), digits.encode().hex(), digits.upper().encode().hex() + "00"]
        with Server("hartips", lambda request: response(request, status=9)) as server, tempfile.TemporaryDirectory() as folder:
            for key in spellings:
                self.assert_fails(server.link, "first_session=true", 2, HART_PSK=f"HART-IPClient:{key}")
            link = f"{server.link}?key_file={folder}/key"
            pathlib.Path(folder, "key").write_text(f"HART-IPClient:{digits}\r\n", encoding="utf-16")
            pathlib.Path(folder, "plant").write_text(f'version = 1\n[[loop]]\nlink = "{link}"\n')
            self.assert_fails(link, "factory reset", 2)
            done = hartctl("monitor", f"{folder}/plant", "--duration", "1")
            self.assertEqual((done.returncode, "first_session=true" in done.stderr), (2, True))
            self.assertEqual(server.received, [])
            self.assert_fails(link + "&first_session=true", "only a factory reset")
            self.assert_fails(server.link, "does not offer version 2", HART_PSK=f"HART-IPClient:{KEY}")

    def test_sniff_shows_what_is_published(self):
        with Server(answer=publish_when_subscribed) as server:
            [burst] = json_lines("--link", server.link, "sniff", "--count", "1")
        self.assertEqual(burst["command"], 9)

    def test_version_2_needs_a_key_and_never_falls_back(self):
        for status in 0, 9, 14:
            with Server("hartips", lambda request, status=status: response(request, request[8:], status, 1)) as server:
                self.assert_fails(server.link, "needs a key", 2)
                self.assert_fails(server.link, "version 2", HART_PSK=f"host:{KEY}")
            self.assertEqual([each[:3] for each in server.received], [b"\x02\x00\x00"])

    @unittest.skipUnless(shutil.which("openssl"), "openssl is not installed")
    def test_handshake_with_openssl(self):
        with tempfile.NamedTemporaryFile("w") as key_file:
            print(f"host:{KEY}", file=key_file, flush=True)
            for suite in "PSK-AES128-GCM-SHA256", "PSK-AES128-CBC-SHA256", "PSK-AES128-CCM":
                with Server("hartips", session=through_openssl(suite)) as server:
                    done = hartctl("--link", f"{server.link}?key_file={key_file.name}", "read")
                self.assertEqual(done.stdout.split(), ["pv", "0", "mmH2O"], done.stderr)
                self.assertEqual(server.received[-1][:3], b"\x02\x00\x01")
        with Server("hartips", session=through_openssl("PSK-AES128-GCM-SHA256")) as server:
            self.assert_fails(server.link, "key", HART_PSK="host:" + "ff" * 16)
        self.assertEqual(len(server.received), 1)

    @unittest.skipUnless(shutil.which("tshark"), "tshark is not installed")
    def test_tshark_finds_nothing_malformed(self):
        with Server("hartip+udp", publish_when_subscribed) as server:
            for words in ["info"], ["--yes", "raw", "43"], ["sniff", "--count", "1"]:
                hartctl("--link", server.link, *words)
        fields = ["-ehart_ip.message_id", "-ehart_ip.pt.command", "-e_ws.malformed", "-e_ws.expert"]
        shown = subprocess.run(["tshark", "-n", "-r-", "-Tfields", *fields], input=capture_of(server.received),
                               capture_output=True, check=True).stdout.decode()
        rows = [line.split("\t") for line in shown.splitlines()]
        self.assertEqual([row[0] for row in rows], [str(each[2]) for each in server.received])
        self.assertEqual({row[0] for row in rows}, set("0123"))
        self.assertLessEqual({"0", "13", "31", "43"}, {row[1] for row in rows})
        # It notes the empty body that every close and keep-alive has.
        self.assertEqual([row for row in rows if row[2] or (row[3] and not row[3].endswith("No data"))], [])


def capture_of(messages):
    """A pcap of raw IPv4, with each message in a datagram to port 5094."""
    capture = struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 101)
    for message in messages:
        size = 28 + len(message)
        capture += struct.pack("<IIII", 0, 0, size, size)
        capture += struct.pack(">HHIBBHII", 0x4500, size, 0, 64, 17, 0, 0x7F000001, 0x7F000001)
        capture += struct.pack(">HHHH", 50000, 5094, size - 20, 0) + message
    return capture


def through_openssl(suite):
    """A session that answers the clear initiate, and leaves TLS to `openssl s_server`."""

    def session(server, client):
        client.sendall(server.answer(client.recv(13, socket.MSG_WAITALL)))
        with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as inner, subprocess.Popen(
                ["openssl", "s_server", "-unix", "tls", "-nocert", "-tls1_2", "-cipher", suite, "-psk", KEY,
                 "-psk_identity", "host", "-quiet"], cwd=folder, bufsize=0,
                stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as tool:
            try:
                # In quiet mode it does not say when it listens.
                while inner.connect_ex(f"{folder}/tls") != 0 and tool.poll() is None:
                    select.select([tool.stdout], [], [], 0.01)
                relay(server, client, inner, tool)
            finally:
                tool.kill()

    return session


def relay(server, client, inner, tool):
    while True:
        for ready in select.select([client, inner, tool.stdout], [], [])[0]:
            data = read_message(ready) if ready is tool.stdout else ready.recv(4096)
            if not data:
                return
            if ready is tool.stdout:
                tool.stdin.write(server.answer(data))
            else:
                (inner if ready is client else client).sendall(data)
