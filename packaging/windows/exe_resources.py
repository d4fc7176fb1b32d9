"""Gives a 64-bit Windows program an icon, a version and a manifest, on any system.

The layouts are those of Microsoft's "PE Format" and "VS_VERSIONINFO" pages.
"""

import struct
from collections.abc import Mapping
from typing import TypeAlias

_ICON, _ICON_GROUP, _VERSION, _MANIFEST = 3, 14, 16, 24
_ENGLISH, _UNICODE = 0x0409, 1200
_IS_DIRECTORY = 0x8000_0000
_READABLE_DATA = 0x4000_0040
_SECTION_HEADER = struct.Struct("<8s4I12xI")
# From the start of the optional header.
_ALIGNMENTS_AT, _IMAGE_SIZE_AT, _HEADERS_SIZE_AT, _CHECKSUM_AT, _RESOURCES_AT = 32, 56, 60, 64, 128
_NO_ADMINISTRATOR = (
    b'<assembly xmlns="urn:schemas-microsoft-com:asm.v1" manifestVersion="1.0">'
    b'<trustInfo xmlns="urn:schemas-microsoft-com:asm.v3"><security><requestedPrivileges>'
    b'<requestedExecutionLevel level="asInvoker" uiAccess="false"/>'
    b"</requestedPrivileges></security></trustInfo></assembly>"
)

_Tree: TypeAlias = "Mapping[int, _Tree] | bytes"


def with_resources(program: bytes, icon: bytes, version: str, texts: Mapping[str, str]) -> bytes:
    """The program with a new last section, which takes the place of its own resources."""
    images, group = _icon_parts(icon)
    by_kind = {
        _ICON: dict(enumerate(images, 1)),
        _ICON_GROUP: {1: group},
        _VERSION: {1: _version_block(version, texts)},
        _MANIFEST: {1: _NO_ADMINISTRATOR},
    }
    tree = {
        kind: {number: {_ENGLISH: data} for number, data in items.items()}
        for kind, items in by_kind.items()
    }
    (header,) = struct.unpack_from("<I", program, 0x3C)
    count, optional_size = struct.unpack_from("<H12xH", program, header + 6)
    optional = header + 24
    in_memory, in_file = struct.unpack_from("<2I", program, optional + _ALIGNMENTS_AT)
    (address,) = struct.unpack_from("<I", program, optional + _IMAGE_SIZE_AT)
    (headers_size,) = struct.unpack_from("<I", program, optional + _HEADERS_SIZE_AT)
    new_header = optional + optional_size + count * _SECTION_HEADER.size
    if new_header + _SECTION_HEADER.size > headers_size:
        raise ValueError("The program has no room for another section.")

    section = _resource_section(tree, address)
    result, stored = bytearray(_padded(program, in_file)), _padded(section, in_file)
    places = (len(section), address, len(stored), len(result))
    _SECTION_HEADER.pack_into(result, new_header, b".rsrc2", *places, _READABLE_DATA)
    struct.pack_into("<H", result, header + 6, count + 1)
    image_size = address + len(_padded(section, in_memory))
    struct.pack_into("<I", result, optional + _IMAGE_SIZE_AT, image_size)
    struct.pack_into("<I", result, optional + _CHECKSUM_AT, 0)  # only drivers need one
    struct.pack_into("<2I", result, optional + _RESOURCES_AT, address, len(section))
    return bytes(result + stored)


def _padded(data: bytes, step: int) -> bytes:
    return data + bytes(-len(data) % step)


def _resource_section(tree: _Tree, address: int) -> bytes:
    section = bytearray()

    def add(node: _Tree) -> int:
        start = len(section)
        if isinstance(node, bytes):
            section.extend(struct.pack("<2I8x", address + start + 16, len(node)) + _padded(node, 8))
            return start
        section.extend(struct.pack("<14xH", len(node)) + bytes(8 * len(node)))
        for index, number in enumerate(sorted(node)):
            struct.pack_into("<2I", section, start + 16 + 8 * index, number, add(node[number]))
        return start | _IS_DIRECTORY

    add(tree)
    return bytes(section)


def _icon_parts(icon: bytes) -> tuple[list[bytes], bytes]:
    """An .ico file's images, and its directory with their numbers in place of their offsets."""
    images, group = [], icon[:6]
    for index in range(struct.unpack_from("<H", icon, 4)[0]):
        entry = icon[6 + 16 * index :][:16]
        size, start = struct.unpack_from("<2I", entry, 8)
        images.append(icon[start : start + size])
        group += entry[:12] + struct.pack("<H", index + 1)
    return images, group


def _version_block(version: str, texts: Mapping[str, str]) -> bytes:
    major, minor, patch = map(int, version.split("."))
    number = (major << 16 | minor, patch << 16)
    signature, layout, windows_nt, application = 0xFEEF04BD, 0x10000, 0x40004, 1
    fixed = struct.pack("<6I8x2I12x", signature, layout, *number, *number, windows_nt, application)
    table = _block(f"{_ENGLISH:04X}{_UNICODE:04X}", b"", *(_block(*item) for item in texts.items()))
    language = _block("Translation", struct.pack("<2H", _ENGLISH, _UNICODE))
    parts = (_block("StringFileInfo", b"", table), _block("VarFileInfo", b"", language))
    return _block("VS_VERSION_INFO", fixed, *parts)


def _block(key: str, value: str | bytes, *children: bytes) -> bytes:
    data = value if isinstance(value, bytes) else f"{value}\0".encode("utf-16-le")
    block = bytes(6) + f"{key}\0".encode("utf-16-le")
    for part in (data, *children):
        block = _padded(block, 4) + part
    is_text = isinstance(value, str) or not value
    return struct.pack("<3H", len(block), len(data) // (1 + is_text), is_text) + block[6:]
