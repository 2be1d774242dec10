"""Avro single-object encoding: the bytes C3 01, the schema's fingerprint, and the record."""
import io
from pathlib import Path
from typing import Any

import avro.io
import avro.schema

SCHEMAS = Path(__file__).resolve().parents[2] / "kafka-schemas/src/main/avro"
EMPTY = 0xC15D213AA4D7A795


def fingerprint(text: str) -> int:
    """CRC-64-AVRO, as the Avro specification defines it."""
    crc = EMPTY
    for byte in text.encode():
        crc ^= byte
        for _ in range(8):
            crc = (crc >> 1) ^ (EMPTY if crc & 1 else 0)
    return crc


def load(path: Path) -> Any:
    return avro.schema.parse(path.read_text(encoding="utf-8"))


def header(schema: Any) -> bytes:
    return b"\xc3\x01" + fingerprint(schema.canonical_form).to_bytes(8, "little")


class Codec:
    def __init__(self, name: str) -> None:
        self.schema = load(SCHEMAS / f"{name}.avsc")
        self.header = header(self.schema)
        earlier = map(load, SCHEMAS.glob(f"{name}.v*.avsc"))
        self.versions = {header(schema): schema for schema in [self.schema, *earlier]}

    def encode(self, **fields: Any) -> bytes:
        """Fields that are left out take their defaults."""
        defaults = {field.name: field.default for field in getattr(self.schema, "fields") if field.has_default}
        out = io.BytesIO()
        avro.io.DatumWriter(self.schema).write({**defaults, **fields}, avro.io.BinaryEncoder(out))
        return self.header + out.getvalue()

    def decode(self, value: bytes) -> Any:
        """A record of an earlier version gets the defaults of the fields that it lacks."""
        if value[:10] not in self.versions:
            raise ValueError(f"a record has another schema, with fingerprint {value[2:10].hex()}")
        reader = avro.io.DatumReader(self.versions[value[:10]], self.schema)
        return reader.read(avro.io.BinaryDecoder(io.BytesIO(value[10:])))
