"""Runs the programs as a user does, and plays a recorded transmitter on a pseudo-terminal."""

import contextlib
import functools
import json
import operator
import os
import select
import socket
import struct
import subprocess
import threading
import time
import tty

ENVIRONMENT = {name: text for name, text in os.environ.items() if not name.startswith("HART_")}


def program(name):
    return os.path.join(os.environ["PROGRAM_DIR"], name)


def hartctl(*words, stdin=b"", **environment):
    done = subprocess.run([program("hartctl"), *words], input=stdin, capture_output=True,
                          env=ENVIRONMENT | environment, timeout=120, check=False)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    return done


def json_lines(*words, **options):
    done = hartctl("--json", *words, **options)
    assert done.returncode == 0, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


def start(*words, environment=None, **options):
    options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    return subprocess.Popen([program("hartctl"), *words], text=True,
                            env=ENVIRONMENT | (environment or {}), **options)


@contextlib.contextmanager
def served(*names):
    """Gives the flags that reach these simulated instruments, which last until the block ends."""
    with start("simulate", *names) as serving:
        try:
            yield ["--link", serving.stdout.readline().strip()]
        finally:
            serving.terminate()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        return taken.getsockname()[1]


def is_listening(port):
    with open("/proc/net/tcp", encoding="ascii") as table:
        return any(line.split()[1].endswith(f":{port:04X}") and line.split()[3] == "0A" for line in table)


@contextlib.contextmanager
def listening(command, port):
    """Runs another project's server until the block ends."""
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as server:
        try:
            # It gives no sign that it is ready, and a trial connection could take its one serial port.
            while not is_listening(port):
                assert server.poll() is None
                time.sleep(0.01)
            yield
        finally:
            server.kill()


class Terminal:
    """hartctl with someone at its terminal."""

    def __init__(self, *words):
        self.ours, theirs = os.openpty()
        self.process = start(*words, stdin=theirs, stderr=theirs)
        os.close(theirs)
        self.screen = ""

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.communicate()
        os.close(self.ours)

    def answer(self, question, typed):
        seen = len(self.screen)
        while question not in self.screen[seen:]:
            self.screen += os.read(self.ours, 4096).decode()
        os.write(self.ours, typed.encode() + b"\n")

    def results(self):
        with contextlib.suppress(OSError):
            while shown := os.read(self.ours, 4096):
                self.screen += shown.decode()
        assert self.process.wait() == 0, self.screen
        return self.process.stdout.read()


def decoded(path):
    done = hartctl("decode", "--json", "--file", str(path))
    return [json.loads(line) for line in done.stdout.splitlines()], done


def tshark(path):
    """The fields of each message that Wireshark decodes, by packet number."""
    def flat(tree):
        for key, member in tree.items():
            yield from flat(member) if isinstance(member, dict) else [(key.removeprefix("hart_ip."), member)]

    listing = subprocess.check_output(["tshark", "-r", path, "-Y", "hart_ip && !icmp", "-T", "json"], stderr=subprocess.DEVNULL)
    layers = [packet["_source"]["layers"] for packet in json.loads(listing)]
    return {int(each["frame"]["frame.number"]): dict(flat(each["hart_ip"])) | {"malformed": "_ws.malformed" in each} for each in layers}


def message(kind, sequence, body, identifier=3):
    return struct.pack(">BBBBHH", 1, kind, identifier, 0, sequence, 8 + len(body)) + body


def capture(*segments):
    """Raw IPv4 and TCP towards port 5094, from (port, sequence number, payload)."""
    file = struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 101)
    for port, sequence, payload in segments:
        packet = struct.pack(">BxH4xBB2x4s4sHHIIBB6x", 0x45, 40 + len(payload), 64, 6, b"\x7f\0\0\1", b"\x7f\0\0\2",
                             port, 5094, sequence % 2**32, 0, 0x50, 0x18 if payload else 0x02) + payload
        file += struct.pack("<IIII", 0, 0, len(packet), len(packet)) + packet
    return file


def with_checksum(frame):
    return frame + bytes([functools.reduce(operator.xor, frame)])


# What a Smar LD301 was recorded answering, by request.
LD301 = {
    "0280000082": "0680000E0064FE3E0105050572200605F04DC4",
    "82BE0105F04D000085": "86BE0105F04D000E0044FE3E0105050572200605F04DE3",
    "82BE0105F04D010084": "86BE0105F04D010700440400000000C7",
    "82BE0105F04D0C0089": "86BE0105F04D0C1A004451204E4CD2534CF4A010580E25614C820820820820820820DD",
    "82BE0105F04D0D0088": "86BE0105F04D0D170044314C70C2082034510910F4A010580E25614C08035104",
    "82BE0105F04D0E008B": "86BE0105F04D0E12004409FA7804459F9DF6C59F9DF641CC4F4F5B",
    "82BE0105F04D0F008A": "86BE0105F04D0F13004401000444D34000433E000000000000003E48",
}


class Peer:
    """Answers as recorded, and with code 64 to any other command. None in `replies` is silence."""

    def __init__(self, replies=LD301):
        self.replies = replies
        self.requests = []
        self.ours, self.theirs = os.openpty()
        tty.setraw(self.theirs)
        self.path = os.ttyname(self.theirs)
        self.stop_reader, self.stop_writer = os.pipe()
        self.thread = threading.Thread(target=self.serve)

    def __enter__(self):
        self.thread.start()
        return self

    def __exit__(self, *_):
        os.close(self.stop_writer)
        self.thread.join()
        for descriptor in self.ours, self.theirs, self.stop_reader:
            os.close(descriptor)

    def serve(self):
        pending = b""
        while self.ours in select.select([self.ours, self.stop_reader], [], [])[0]:
            pending = (pending + os.read(self.ours, 512)).lstrip(b"\xff")
            header = 8 if pending.startswith(b"\x82") else 4
            if len(pending) > header and len(pending) > header + pending[header - 1]:
                self.answer(pending)
                pending = b""

    def answer(self, request):
        self.requests.append(request.hex().upper())
        ours = request.startswith(bytes.fromhex("82BE0105F04D"))
        refusal = with_checksum(b"\x86" + request[1:7] + b"\x02\x40\x44").hex() if ours else None
        if reply := self.replies.get(self.requests[-1], refusal):
            os.write(self.ours, b"\xff" * 5 + bytes.fromhex(reply))
