"""Independent Modbus and OPC UA servers, each holding the six values of the handshake."""

import socket
from pathlib import Path
from typing import Any, Protocol

from asyncua import ua
from asyncua.crypto.cert_gen import setup_self_signed_certificate
from asyncua.crypto.permission_rules import User, UserRole
from asyncua.server.server import Server
from cryptography.x509.oid import ExtendedKeyUsageOID
from pymodbus.client import ModbusTcpClient
from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

HOST = "127.0.0.1"
POINTS = ["wheel_rpm", "permit", "request", "heartbeat", "request_number", "accepted_number"]
WRITTEN = ["request", "heartbeat", "request_number"]
USER, PASSWORD = "hmi", "correct horse"


class Peer(Protocol):
    """A server, and the profile's `link` section that reaches it."""

    link: dict[str, Any]

    async def start(self) -> None: ...
    async def stop(self) -> None: ...
    async def get(self, point: str) -> float: ...
    async def set(self, point: str, value: float) -> None: ...


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind((HOST, 0))
        return int(probe.getsockname()[1])


class Modbus:
    """The default map, or one that keeps both speeds elsewhere as floats with the low word first."""

    def __init__(self, floats: bool = False) -> None:
        self.port = free_port()
        self.floats = {"wheel_rpm": 10, "request": 12} if floats else {}
        registers = {
            point: {"address": address, "type": "f32", "word_order": "low_first"}
            for point, address in self.floats.items()
        }
        self.link: dict[str, Any] = {"machine": f"modbus:{HOST}:{self.port}", "modbus": {"registers": registers}}

    async def start(self) -> None:
        device = SimDevice(id=1, simdata=[SimData(address=0, values=[0] * 16, datatype=DataType.REGISTERS)])
        self.server: Any = ModbusTcpServer(device, address=(HOST, self.port))
        await self.server.serve_forever(background=True)

    async def stop(self) -> None:
        await self.server.shutdown()

    def place(self, point: str) -> tuple[int, int, ModbusTcpClient.DATATYPE]:
        if point in self.floats:
            return self.floats[point], 2, ModbusTcpClient.DATATYPE.FLOAT32
        return POINTS.index(point), 1, ModbusTcpClient.DATATYPE.UINT16

    async def get(self, point: str) -> float:
        address, count, kind = self.place(point)
        words: Any = await self.server.async_getValues(1, 3, address, count)
        value: Any = ModbusTcpClient.convert_from_registers(words, kind, word_order="little")
        return float(value)

    async def set(self, point: str, value: float) -> None:
        address, count, kind = self.place(point)
        words = ModbusTcpClient.convert_to_registers(value if count == 2 else round(value), kind, word_order="little")
        await self.server.async_setValues(1, 16, address, words)


class OneUser:
    def get_user(self, iserver: Any, username: str = "", password: str = "", certificate: Any = None) -> User | None:
        return User(role=UserRole.User) if (username, password) == (USER, PASSWORD) else None


class OpcUa:
    """The default nodes in mixed types. Given a folder for its certificate, it wants encryption and a user."""

    def __init__(self, secure_in: Path | None = None, read_only: bool = False) -> None:
        self.url = f"opc.tcp://{HOST}:{free_port()}"
        self.folder, self.read_only = secure_in, read_only
        security = {"security_policy": "basic256_sha256", "user": USER} if secure_in else {}
        self.link: dict[str, Any] = {"machine": self.url, "opcua": security}
        kinds = ua.VariantType
        self.kinds = dict(
            zip(POINTS, [kinds.Double, kinds.Boolean, kinds.Float, kinds.UInt16, kinds.Int32, kinds.Int16], strict=True)
        )

    async def start(self) -> None:
        users: Any = OneUser() if self.folder else None
        self.server = Server(user_manager=users)
        await self.server.init()
        self.server.set_endpoint(self.url)
        self.server.set_security_policy([ua.SecurityPolicyType.NoSecurity])
        if self.folder:
            key, certificate, uri = self.folder / "key.pem", self.folder / "server.der", "urn:example:control"
            await setup_self_signed_certificate(key, certificate, uri, HOST, [ExtendedKeyUsageOID.SERVER_AUTH], {})
            await self.server.set_application_uri(uri)
            await self.server.load_certificate(certificate)
            await self.server.load_private_key(key)
            self.server.set_security_policy([ua.SecurityPolicyType.Basic256Sha256_SignAndEncrypt])
        space = await self.server.register_namespace("urn:example:grinder")
        self.nodes = {}
        for point in POINTS:
            name = ua.NodeId.from_string(f"ns={space};s=Quietwheel.{point}")
            self.nodes[point] = await self.server.nodes.objects.add_variable(name, point, self.variant(point, 0))
            if point in WRITTEN and not self.read_only:
                await self.nodes[point].set_writable()
        await self.server.start()

    async def stop(self) -> None:
        await self.server.stop()

    def variant(self, point: str, value: float) -> ua.Variant:
        kind = self.kinds[point]
        convert = {"Boolean": bool, "Double": float, "Float": float}.get(kind.name, int)
        return ua.Variant(convert(value), kind)

    async def get(self, point: str) -> float:
        return float(await self.nodes[point].read_value())

    async def set(self, point: str, value: float) -> None:
        await self.nodes[point].write_value(self.variant(point, value))
