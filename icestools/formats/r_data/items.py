"""The items of R's serialisation ("R Internals", section 1.8), formats 2 and 3.

No item states its size, so functions, environments and bytecode are parsed in order to step over them.
"""

from dataclasses import replace

from icestools.core import limits
from icestools.errors import InputError
from icestools.formats.r_data.compact import expand
from icestools.formats.r_data.stream import DOUBLE_BYTES, Stream
from icestools.formats.r_data.values import NULL, Numbers, Other, RList, RValue, Strings, Symbol
from icestools.formats.r_packing import SAVE_ALONE, damaged

# An item's header has its type in the low byte.
_TYPE, _HAS_ATTRIBUTES, _HAS_TAG = 0xFF, 0x200, 0x400
_SYMBOL, _PAIR_LIST, _ENVIRONMENT, _CALL, _TEXT, _DOUBLES, _COMPLEX, _STRINGS = 1, 2, 4, 6, 9, 14, 15, 16
_BYTECODE, _POINTER, _WEAK_REFERENCE, _RAW, _S4, _COMPACT, _NULL, _REFERENCE = 21, 22, 23, 24, 25, 238, 254, 255
_BUILT_IN_FUNCTIONS = (7, 8)
_INTEGERS = (10, 13)  # logicals too
_LISTS = (19, 20)  # expressions too
_NAMED_ENVIRONMENTS = (247, 248, 249)  # persistent names, packages, namespaces
_WITHOUT_CONTENT = (241, 242, 250, 251, 252, 253)  # R's own environments, and its marks for a missing value
_CHAINS = {_PAIR_LIST: "pair list", 3: "function", 5: "promise", _CALL: "call", 17: "arguments"}

# The codes of the cells in which bytecode keeps its source.
_CELLS_WITH_ATTRIBUTES, _SHARED_CELL_AGAIN, _SHARED_CELL = (239, 240), 243, 244
_CELLS = (_PAIR_LIST, _CALL, *_CELLS_WITH_ATTRIBUTES)

_LONGEST_NAME = 10_000  # R's own limit for a symbol
_AN_ENVIRONMENT = Other(kind="environment")


class ItemReader:
    def __init__(self, stream: Stream) -> None:
        self._stream = stream
        self._references: list[RValue] = []

    def item(self, depth: int) -> RValue:
        """The next item, which lies within `depth` others."""
        return self._item(self._stream.integer(), depth + 1)

    def _enter(self, depth: int) -> None:
        self._stream.count_item()
        if depth > limits.R_DEPTH:
            raise InputError(f"Expected at most {limits.R_DEPTH} levels of nesting, found more.\n{SAVE_ALONE}")

    def _item(self, header: int, depth: int) -> RValue:
        self._enter(depth)
        kind = header & _TYPE
        if kind == _NULL:
            return NULL
        if kind == _REFERENCE:
            return self._reference(header)
        if kind in _CHAINS:
            return self._chain(header, depth)
        if kind == _SYMBOL:
            return self._symbol()
        if kind == _COMPACT:
            description, state, attributes = self.item(depth), self.item(depth), self.item(depth)
            return _with_attributes(expand(description, state, self._stream), attributes)
        if kind == _ENVIRONMENT or kind in _NAMED_ENVIRONMENTS or kind in _WITHOUT_CONTENT:
            self._skip_environment(kind, depth)
            return _AN_ENVIRONMENT
        value = self._content(header, depth)
        return _with_attributes(value, self.item(depth)) if header & _HAS_ATTRIBUTES else value

    def _content(self, header: int, depth: int) -> RValue:
        """The kinds of item whose attributes come last."""
        stream, kind = self._stream, header & _TYPE
        if kind == _DOUBLES:
            return Numbers(values=stream.doubles())
        if kind in _INTEGERS:
            return Numbers(values=stream.integers())
        if kind == _STRINGS:
            return Strings(values=self._texts())
        if kind in _LISTS:
            length = stream.length()
            limits.require_within(length, limits.R_ITEMS, "items in an R file", SAVE_ALONE)
            # A comprehension would take a further frame of Python's stack at each level of nesting.
            items = []
            for _ in range(length):
                items.append(self.item(depth))
            return RList(items=tuple(items))
        if kind == _TEXT:
            return Strings(values=(stream.text(header),))
        return Other(kind=self._skip(kind, depth))

    def _skip(self, kind: int, depth: int) -> str:
        """Step over what is no data, and say what it was."""
        stream = self._stream
        if kind == _S4:
            return "S4"
        if kind == _RAW or kind in _BUILT_IN_FUNCTIONS:
            stream.take(stream.length())
            return "raw" if kind == _RAW else "function"
        if kind == _COMPLEX:
            stream.take(stream.length() * 2 * DOUBLE_BYTES)
            return "complex"
        if kind == _BYTECODE:
            stream.integer()
            self._skip_bytecode(depth)
            return "bytecode"
        if kind in (_POINTER, _WEAK_REFERENCE):
            self._references.append(Other(kind="pointer"))
            if kind == _POINTER:
                self.item(depth)
                self.item(depth)
            return "pointer"
        raise damaged(f"an item of the unknown type {kind}")

    def _reference(self, header: int) -> RValue:
        place = header >> 8 or self._stream.integer()
        if not 1 <= place <= len(self._references):
            raise damaged("a reference to nothing")
        return self._references[place - 1]

    def _text(self) -> str | None:
        header = self._stream.integer()
        if header & _TYPE != _TEXT:
            raise damaged("something else in place of a text")
        return self._stream.text(header)

    def _texts(self) -> tuple[str | None, ...]:
        length = self._stream.length()
        self._stream.count_texts(length)
        return tuple(self._text() for _ in range(length))

    def _symbol(self) -> Symbol:
        symbol = Symbol(name=self._text() or "")
        if len(symbol.name) > _LONGEST_NAME:
            raise damaged("a name that is longer than R allows")
        self._references.append(symbol)
        return symbol

    def _chain(self, header: int, depth: int) -> RValue:
        """Cells that each hold a value and the next cell. A long chain is no deeper than a short one."""
        kind = header & _TYPE
        names, items, attributes = [], [], []
        while header & _TYPE in _CHAINS:
            if header & _HAS_ATTRIBUTES:
                attributes.append(self.item(depth))
            tag = self.item(depth) if header & _HAS_TAG else NULL
            names.append(tag.name if isinstance(tag, Symbol) else "")
            items.append(self.item(depth))
            header = self._stream.integer()
        last = self._item(header, depth + 1)
        if kind != _PAIR_LIST:
            return _with_attributes(Other(kind=_CHAINS[kind]), attributes[0] if attributes else NULL)
        if last is not NULL:
            names.append("")
            items.append(last)
        return RList(items=tuple(items), attributes={"names": Strings(values=tuple(names))})

    def _skip_environment(self, kind: int, depth: int) -> None:
        if kind in _WITHOUT_CONTENT:
            return
        self._references.append(_AN_ENVIRONMENT)
        self._stream.integer()
        if kind in _NAMED_ENVIRONMENTS:
            self._texts()
            return
        for _part in ("enclosure", "frame", "hash table", "attributes"):
            self.item(depth)

    def _skip_bytecode(self, depth: int) -> None:
        self._enter(depth)
        self.item(depth)
        for _ in range(self._stream.length()):
            code = self._stream.integer()
            if code == _BYTECODE:
                self._skip_bytecode(depth + 1)
            else:
                self._skip_cells(code, depth + 1)

    def _skip_cells(self, code: int, depth: int) -> None:
        stream = self._stream
        while code == _SHARED_CELL or code in _CELLS:
            self._enter(depth)
            if code == _SHARED_CELL:
                stream.integer()
                code = stream.integer()
            if code in _CELLS_WITH_ATTRIBUTES:
                self.item(depth)
            self.item(depth)
            self._skip_cells(stream.integer(), depth + 1)
            code = stream.integer()
        if code == _SHARED_CELL_AGAIN:
            self._enter(depth)
            stream.integer()
        else:
            self.item(depth)


def _with_attributes(value: RValue, attributes: RValue) -> RValue:
    return replace(value, attributes=dict(attributes.named_items()) if isinstance(attributes, RList) else {})
