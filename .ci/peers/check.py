"""Cures the twin's chatter through a pseudo-terminal and each independent server, and tries their failures.

`quietwheel emulate` is the grinder and its DAQ. This script is the PLC between it and the server.
"""

import asyncio
import json
import logging
import os
import signal
import sys
import tempfile
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any

from servers import PASSWORD, Modbus, OpcUa, Peer

PACE = 40
CYCLE_S = 300
LONGEST_LEAD_S = 8
PATIENCE_S = 90
WAVINESS_LIMIT_UM = 0.5

Line = dict[str, Any]


class Program:
    """A running `quietwheel`, and the JSON lines that it has printed."""

    def __init__(self, process: asyncio.subprocess.Process) -> None:
        self.process = process
        self.lines: list[Line] = []
        self.searched = 0
        self.reader = asyncio.create_task(self.read())

    async def read(self) -> None:
        assert self.process.stdout
        async for line in self.process.stdout:
            self.lines.append(json.loads(line))

    def of_type(self, wanted: str) -> list[Line]:
        return [line for line in self.lines if line["type"] == wanted]

    async def until(self, what: str, matches: Callable[[Line], bool]) -> Line:
        """The next line that matches."""
        for _ in range(PATIENCE_S * 20):
            for line in self.lines[self.searched :]:
                self.searched += 1
                if matches(line):
                    return line
            if self.reader.done():
                break
            await asyncio.sleep(0.05)
        raise AssertionError(f"no {what}; the events were {self.of_type('event')}")

    async def event(self, kind: str, words: str = "") -> None:
        await self.until(f"{kind} {words}", lambda line: line.get("kind") == kind and words in line["text"])


@asynccontextmanager
async def program(folder: Path, arguments: str, password: str = PASSWORD) -> AsyncIterator[Program]:
    process = await asyncio.create_subprocess_exec(
        Path(sys.argv[1]).resolve(),
        *arguments.split(),
        "--json",
        cwd=folder,
        env=os.environ | {"QUIETWHEEL_DATA_DIR": str(folder / "data"), "QUIETWHEEL_OPCUA_PASSWORD": password},
        stdin=asyncio.subprocess.PIPE,
        stdout=asyncio.subprocess.PIPE,
    )
    try:
        yield Program(process)
    finally:
        if process.returncode is None:
            process.kill()
        await process.wait()


@asynccontextmanager
async def grinder(folder: Path, peer: Peer, daq: str) -> AsyncIterator[Program]:
    """Starts the server and the emulator, and writes `profile.json` for both."""
    await peer.start()
    async with program(folder, f"emulate --format {daq} --modbus-port 0") as emulator:
        ready = await emulator.until("ready line", lambda line: line["type"] == "ready")
        profile = json.loads(Path(ready["profile"]).read_text())
        profile["link"] = peer.link | {"timeout_s": 5}
        # The servers keep the wall clock, however fast the twin runs.
        profile["control"]["confirm_s"] = 5 * PACE
        (folder / "profile.json").write_text(json.dumps(profile))
        await peer.set("wheel_rpm", 930)
        await peer.set("permit", 1)
        await peer.set("request", 1234)
        yield emulator
        emulator.process.send_signal(signal.SIGINT)
        await emulator.process.wait()
    await peer.stop()


async def plc(peer: Peer, emulator: Program, run: Program) -> None:
    assert emulator.process.stdin
    pace = 0
    while True:
        for state in emulator.of_type("state")[-1:]:
            await peer.set("wheel_rpm", state["wheel_rpm"])
            # On a busy computer the twin must not run away from the program, as a real grinder never could.
            wanted = PACE if state["t"] - run.lines[-1]["t"] < LONGEST_LEAD_S else 1
            if wanted != pace:
                pace = wanted
                emulator.process.stdin.write(f"pace {pace}\n".encode())
        number = await peer.get("request_number")
        if number != await peer.get("accepted_number") and (rpm := await peer.get("request")):
            emulator.process.stdin.write(f"speed {rpm}\n".encode())
            await peer.set("accepted_number", number)
        await asyncio.sleep(0.02)


def monitor(folder: Path, password: str = PASSWORD) -> Any:
    return program(folder, "run --headless --mode auto --profile profile.json", password)


async def cure(peer: Peer, emulator: Program, run: Program) -> str:
    while not await peer.get("heartbeat"):
        await run.until("heartbeat", lambda line: line["type"] == "reading" and line["t"] < PATIENCE_S)
    assert await peer.get("request") == 0, "an old request was not taken back"
    await run.until("reading", lambda line: line["type"] == "reading")
    scanning = asyncio.create_task(plc(peer, emulator, run))
    await run.event("speed_reached")
    await run.until("end of the cycle", lambda line: line["t"] >= CYCLE_S)
    scanning.cancel()

    states, commands = emulator.of_type("state"), run.of_type("command")
    peak_um = max(state["roll_waviness_um"] for state in states)
    assert len(commands) == 1 and abs(commands[0]["wheel_rpm"] - states[-1]["wheel_rpm"]) <= 1, commands
    assert peak_um < WAVINESS_LIMIT_UM, f"the roll reached {peak_um} µm"
    assert await peer.get("request") == 0, "a request was left standing"
    assert await peer.get("heartbeat") >= 2 * CYCLE_S / PACE, "too few heartbeats"
    return f"cured at {states[-1]['wheel_rpm']:.0f} rpm, the roll at most {peak_um:.2f} µm"


async def cure_and_restart(folder: Path, peer: Peer, daq: str) -> str:
    async with grinder(folder, peer, daq) as emulator, monitor(folder) as run:
        outcome = await cure(peer, emulator, run)
        await peer.stop()
        await run.event("alarm_raised", "the machine at")
        await peer.start()
        await run.event("alarm_cleared")
        return f"{outcome}; the server died and came back"


async def secure(folder: Path) -> str:
    peer, pki = OpcUa(secure_in=folder), folder / "data" / "pki"
    async with grinder(folder, peer, "binary") as emulator:
        async with monitor(folder) as run:
            await run.event("alarm_raised", "not trusted")
        for certificate in (pki / "rejected").iterdir():
            certificate.rename(pki / "trusted" / certificate.name)
        async with monitor(folder, "wrong") as run:
            await run.event("alarm_raised", "check the user and the password")
        # A pseudo-terminal keeps what a killed reader left, and the gap after that would end Auto.
        assert emulator.process.stdin
        emulator.process.stdin.write(b"daq unplug\ndaq ok\n")
        await emulator.until("new terminal", lambda line: line.get("text") == "Done: daq ok")
        async with monitor(folder) as run:
            outcome = await cure(peer, emulator, run)
    written = [path.read_bytes() for path in folder.rglob("*") if path.is_file()] + [json.dumps(run.lines).encode()]
    assert not any(PASSWORD.encode() in content for content in written), "the password was written down"
    return f"an unknown certificate and a wrong password refused; {outcome}"


async def refusals(folder: Path) -> str:
    peer = OpcUa(read_only=True)
    async with grinder(folder, peer, "binary"):
        async with monitor(folder) as run:
            await run.event("alarm_raised", "BadUserAccessDenied")
        await peer.nodes["request"].set_writable()
        profile = json.loads((folder / "profile.json").read_text())
        profile["link"]["opcua"]["nodes"] = {"request": {"id": "ns=2;s=Quietwheel.request", "type": "double"}}
        (folder / "profile.json").write_text(json.dumps(profile))
        async with monitor(folder) as run:
            await run.event("alarm_raised", "BadTypeMismatch")
    return "a read-only node and a wrong type each raise an alarm"


async def main() -> None:
    logging.disable(logging.CRITICAL)
    checks: dict[str, Callable[[Path], Any]] = {
        "pymodbus, text": lambda folder: cure_and_restart(folder, Modbus(), "text"),
        "pymodbus with floats, frames": lambda folder: cure_and_restart(folder, Modbus(floats=True), "binary"),
        "asyncua, text": lambda folder: cure_and_restart(folder, OpcUa(), "text"),
        "asyncua with security, frames": secure,
        "asyncua refusing": refusals,
    }
    for name, check in checks.items():
        if all(word in name for word in sys.argv[2:]):
            with tempfile.TemporaryDirectory() as folder:
                print(f"{name}: {await check(Path(folder))}", flush=True)


if __name__ == "__main__":
    asyncio.run(main())
