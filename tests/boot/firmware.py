# SPDX-License-Identifier: MIT
"""What a Raspberry Pi's firmware does with a dtoverlay line.

Debian has no dtmerge, so this follows dtoverlay.c in raspberrypi/utils, for the kinds of parameter
that our overlays use.
"""
import re
import struct
import subprocess

import libfdt

WORDS = {"on": 1, "yes": 1, "true": 1, "y": 1, "off": 0, "no": 0, "false": 0, "n": 0}


class Refused(Exception):
    """The firmware would log this and drop the parameter."""


class Node:
    def __init__(self, name, properties, children=()):
        self.name = name
        self.properties = properties
        self.children = list(children)

    @classmethod
    def load(cls, path):
        blob = libfdt.Fdt(path.read_bytes())

        def each(offset, following):
            while offset >= 0:
                yield offset
                offset = following(offset, libfdt.QUIET_NOTFOUND)

        def read(at):
            first = blob.first_property_offset(at, libfdt.QUIET_NOTFOUND)
            found = map(blob.get_property_by_offset, each(first, blob.next_property_offset))
            below = each(blob.first_subnode(at, libfdt.QUIET_NOTFOUND), blob.next_subnode)
            return cls(blob.get_name(at), {p.name: bytearray(p) for p in found}, map(read, below))

        return read(0)

    def save(self, path):
        def source(node):
            lines = [f"{name} = [{value.hex()}];" for name, value in node.properties.items()]
            lines += map(source, node.children)
            return f"{node.name or '/'} {{ {' '.join(lines)} }};"

        subprocess.run(["dtc", "-q", "-O", "dtb", "-o", path], input="/dts-v1/;" + source(self),
                       text=True, check=True)
        return path

    def __getitem__(self, path):
        node = self
        for name in filter(None, path.split("/")):
            node = {child.name: child for child in node.children}[name]
        return node

    def walk(self):
        yield self
        for child in self.children:
            yield from child.walk()

    def cells(self, name):
        value = self.properties.get(name, b"")
        return list(struct.unpack(f">{len(value) // 4}I", value))

    def text(self, name):
        return self.properties[name].rstrip(b"\0").decode()

    def set_cell(self, name, offset, number):
        value = self.properties.setdefault(name, bytearray())
        value.extend(bytes(max(0, offset + 4 - len(value))))
        struct.pack_into(">I", value, offset, number)

    @property
    def phandle(self):
        return (self.cells("phandle") or [0])[0]

    def by_phandle(self, number):
        return next(node for node in self.walk() if node.phandle == number)

    def by_label(self, label):
        return self[self["__symbols__"].text(label)]

    def compatible(self, text):
        return [node for node in self.walk()
                if node.properties.get("compatible") == text.encode() + b"\0"]

    def merge(self, other):
        """As libfdt does, it puts each new node first."""
        self.properties.update(other.properties)
        for child in other.children:
            if all(own.name != child.name for own in self.children):
                self.children.insert(0, Node(child.name, {}))
            self[child.name].merge(child)


def link(base, overlay):
    """Gives the overlay phandles above the base's, and resolves its labels."""
    shift = max(node.phandle for node in base.walk())

    def renumber(node, places):
        for name in places.properties:
            for offset in places.cells(name):
                old, = struct.unpack_from(">I", node.properties[name], offset)
                node.set_cell(name, offset, old + shift)
        for child in places.children:
            renumber(node[child.name], child)

    renumber(overlay, overlay["__local_fixups__"])
    for node in overlay.walk():
        if node.phandle:
            node.set_cell("phandle", 0, node.phandle + shift)
    for label in overlay["__fixups__"].properties:
        for place in overlay["__fixups__"].text(label).split("\0"):
            path, name, offset = place.split(":")
            overlay[path].set_cell(name, int(offset), base.by_label(label).phandle)


def take_value(data):
    """A cell after a NUL, or text up to a comma or brace. Returns it and the rest."""
    if data[0] == 0:
        return str(int.from_bytes(data[1:5], "big")), data[5:]
    text = re.match(rb"[^,}\0]*", data)[0]
    return text.decode(), data[len(text):].removeprefix(b",")


def look_up(data, given):
    """One pass over a table, in which a default replaces the key as soon as it is met."""
    value, matched, defaulted = given, False, False
    while not data.startswith(b"}\0"):
        key = re.match(rb"[^=,}\0]*", data)[0].decode()
        data = data[len(key):]
        assert data[0] != 0, "malformed table"
        if data.startswith(b"="):
            entry, data = take_value(data[1:])
        else:
            entry, data = value, data.removeprefix(b",")
        if not matched and (key == value if key else not defaulted):
            value, matched, defaulted = entry, bool(key), not key
    if not matched and not defaulted:
        raise Refused(f"no match for {given}")
    return value, data[2:]


def number_of(text):
    try:
        return WORDS[text] if text in WORDS else int(text, 0)
    except ValueError:
        raise Refused(f"invalid value {text}") from None


def set_parameter(overlay, parameter, given):
    data = bytes(overlay["__overrides__"].properties[parameter])
    while data:
        node = overlay.by_phandle(int.from_bytes(data[:4], "big"))
        target = re.match(rb"([^.;:#?![{=\0]+)(?::(\d+)|(\?))?([={\0])", data[4:])
        name, offset, boolean, ending = target[1].decode(), *target.groups()[1:]
        value, data = given, data[4 + target.end():]
        if ending == b"{":
            value, data = look_up(data, given)
        elif ending == b"=":
            literal = data[0] != 0
            value, data = take_value(data)
            data = data[literal:]

        if boolean:
            node.properties.pop(name, None)
            if number_of(value):
                node.properties[name] = bytearray()
        elif offset:
            node.set_cell(name, int(offset), number_of(value))
            if name == "reg":
                node.name = f"{node.name.split('@')[0]}@{number_of(value):x}"
        elif name == "name":
            node.name = value
        else:
            node.properties[name] = bytearray(value.encode() + b"\0")


def dtoverlay(base, folder, line):
    """Applies "NAME,PARAMETER=VALUE,..." to `base`, with NAME.dtbo from `folder`."""
    name, *parameters = line.split(",")
    overlay = Node.load(folder / f"{name}.dtbo")
    link(base, overlay)
    for parameter in parameters:
        key, _, value = parameter.partition("=")
        set_parameter(overlay, key, value or "true")

    for fragment in overlay.children:
        if not fragment.name.startswith("fragment@"):
            continue
        if "target" in fragment.properties:
            target = base.by_phandle(*fragment.cells("target"))
        else:
            alias, _, rest = fragment.text("target-path").partition("/")
            target = base[base["aliases"].text(alias) if alias else ""][rest]
        target.merge(fragment["__overlay__"])
    return base
