"""
MI commands that give the debugger what gdb knows of symbols, types and frames as data, where gdb's own commands
give text in the program's language. Each answers with JSON, whose shapes are declared in
src/debugger/engine/gdb/records.ts. Symbols, types and blocks are known by their places in the lists below.
"""
import json
import re

import gdb

symbols = []
types = []
block_numbers = {}
# The tables of lines that each source file has: one for each compilation that it went into.
tables = {}
walked = set()
without_code = set()

SOURCE_FILE = re.compile(r"\.(c|cc|cxx|cpp|f|for|ftn|f\d\d|mar)$", re.IGNORECASE)
HOST_LIBRARY = re.compile(r"/(lib|ld)[^/]*\.so[.\d]*$")
KINDS = {
    gdb.SYMBOL_LOC_BLOCK: "routine",
    gdb.SYMBOL_LOC_TYPEDEF: "type",
    gdb.SYMBOL_LOC_LABEL: "label",
    gdb.SYMBOL_LOC_CONST: "constant",
    gdb.SYMBOL_LOC_CONST_BYTES: "constant",
}
REFERENCES = (gdb.TYPE_CODE_REF, gdb.TYPE_CODE_RVALUE_REF)


def command(name):
    def define(function):
        class Command(gdb.MICommand):
            def invoke(self, arguments):
                return {"json": json.dumps(function(*arguments), separators=(",", ":"))}

        Command(name)

    return define


def attempt(step):
    try:
        return step()
    except (gdb.error, RuntimeError, TypeError, ValueError):
        return None


def keep(items, item):
    items.append(item)
    return len(items) - 1


def key_of(block):
    """gdb makes a new object each time that it is asked for a block."""
    return block and (block.start, block.end, key_of(block.superblock))


def symbols_of(block):
    for symbol in block:
        # MACRO only declares its data to gcc, and leaves their places to the assembler.
        is_declared = symbol.addr_class == gdb.SYMBOL_LOC_UNRESOLVED
        is_label = is_declared and symbol.name.isupper() and symbol.symtab.filename.lower().endswith(".mar")
        if is_declared != is_label or symbol.addr_class == gdb.SYMBOL_LOC_COMMON_BLOCK or not symbol.type:
            continue
        kind = KINDS.get(symbol.addr_class, "data")
        if kind == "type" and not symbol.line:
            continue
        record = {"number": keep(symbols, symbol), "name": symbol.name.split("(")[0], "kind": kind}
        if is_label or symbol.addr_class in (gdb.SYMBOL_LOC_STATIC, gdb.SYMBOL_LOC_BLOCK, gdb.SYMBOL_LOC_LABEL):
            record["address"] = attempt(lambda: int(symbol.value() if kind == "label" else symbol.value().address)) or 0
            record["size"] = symbol.type.sizeof
        yield record


def add_block(block, module):
    if block is None or block.is_static or block.is_global:
        return None
    key = key_of(block)
    if key not in block_numbers:
        parent = add_block(block.superblock, module)
        number = block_numbers[key] = len(block_numbers)
        record = {"number": number, "parent": parent, "start": block.start, "end": block.end}
        record["routine"] = block.function and block.function.name.split("(")[0]
        record["symbols"] = list(symbols_of(block))
        module["blocks"].append(record)
    return block_numbers[key]


def tables_of(path):
    """gdb's own parser takes the name, and has no escape for a quote. So it is given the name without the folders."""
    name = path.rsplit("/", 1)[-1]
    places = None if re.search("['\"]", name) else attempt(lambda: gdb.decode_line(f"'{name}':1")[1])
    return [place.symtab for place in places or [] if place.symtab.fullname() == path]


def remember(table):
    if table is None:
        return
    known = tables.setdefault(table.fullname(), [])
    if all(key_of(each.static_block()) != key_of(table.static_block()) for each in known):
        known.append(table)


@command("-dcl-unfound")
def unfound(*files):
    """Finds the files' tables by name, and answers with those that must be sought in another way."""
    for file in files:
        tables[file] = tables_of(file)
    return [file for file in files if not tables[file]]


@command("-dcl-find-code")
def find_code(pc):
    """Finds the table at an address, and those of all else that went into the same compilation."""
    table = gdb.find_pc_line(int(pc)).symtab
    if table is None or table.static_block().start in walked:
        return
    remember(table)
    walked.add(table.static_block().start)
    last = table.fullname()
    for symbol in [*table.global_block(), *table.static_block()]:
        block = symbol.is_function and attempt(lambda: gdb.block_for_pc(int(symbol.value().address)))
        while block and not block.superblock.is_static:
            block = block.superblock
        at = block.start if block else 0
        while block and at < block.end:
            place = gdb.find_pc_line(at)
            if place.symtab and place.symtab.fullname() != last:
                last = place.symtab.fullname()
                remember(place.symtab)
            at = max(place.last or 0, at) + 1


@command("-dcl-find-data")
def find_data(file, name):
    without_code.add(file)
    for symbol in [gdb.lookup_global_symbol(name), *gdb.lookup_static_symbols(name)]:
        if symbol and symbol.symtab.fullname() == file:
            remember(symbol.symtab)


def defines(table, symbol):
    return symbol.is_function and symbol.symtab.fullname() == table.fullname()


@command("-dcl-architecture")
def architecture():
    return gdb.newest_frame().architecture().name()


@command("-dcl-modules")
def modules(*files):
    """A module is a compilation. It has a table of lines for each file that went into it."""
    found = {}
    for file in sorted(files, key=lambda name: not SOURCE_FILE.search(name)):
        for table in tables.get(file, []):
            statics, externals = table.static_block(), table.global_block()
            key = (table.objfile.filename, key_of(statics), statics.start or file)
            if key not in found:
                if HOST_LIBRARY.search(table.objfile.filename):
                    continue
                # A header of the compiler's leads to the run-time library's modules too.
                if not SOURCE_FILE.search(file) and not any(defines(table, each) for each in externals):
                    continue
                found[key] = {"image": table.objfile.filename, "producer": table.producer or "", "files": []}
                found[key].update(lines=[], blocks=[], symbols=[*symbols_of(externals), *symbols_of(statics)])
            module = found[key]
            if table.fullname() in module["files"]:
                continue
            index = keep(module["files"], table.fullname())
            # gdb 13 crashes when it is asked for the lines of a file that has no code.
            if file in without_code:
                continue
            for entry in attempt(lambda: list(table.linetable())) or []:
                if entry.line:
                    module["lines"].append([entry.pc, entry.line, index])
                    add_block(attempt(lambda: gdb.block_for_pc(entry.pc)), module)
    return list(found.values())


def describe_array(given, value):
    low, high = attempt(given.range) or (0, -1)
    first = attempt(lambda: value[low])
    element = describe(given.target() if first is None else first.type, first)
    # A section of a Fortran array need not be contiguous.
    stride = attempt(lambda: int(value[low + 1].address) - int(first.address)) if high > low else None
    return {"kind": "array", "low": low, "high": high, "element": element, "stride": stride or element["size"]}


def describe_fields(given):
    for field in given.fields():
        if getattr(field, "bitpos", None) is not None:
            yield {"name": field.name or "", "offset": field.bitpos, "bits": field.bitsize, "type": describe(field.type)}


def describe_pascal(given, kind, bound):
    """C has no lower bounds, and one scope for all enumerations, so PASCAL says more in the names that it makes."""
    record = describe(given.strip_typedefs())
    if kind == "array":
        low = int(bound.replace("minus", "-"))
        return {**record, "low": low, "high": low + record["high"]}
    return {**record, "names": {value: name.split("$e")[0] for value, name in record["names"].items() if value >= 0}}


def describe(given, value=None):
    pascal = re.fullmatch(r"(array|enumeration)(?:\$(\w+))?\$\d+", given.unqualified().name or "")
    if pascal and given.code == gdb.TYPE_CODE_TYPEDEF:
        return describe_pascal(given, *pascal.groups())
    given = given.strip_typedefs()
    code = given.code
    if code in (gdb.TYPE_CODE_INT, gdb.TYPE_CODE_CHAR):
        is_character = code == gdb.TYPE_CODE_CHAR or given.name in ("char", "signed char", "unsigned char")
        record = {"kind": "integer", "isSigned": given.is_signed, "isCharacter": is_character}
    elif code == gdb.TYPE_CODE_ENUM:
        record = {"kind": "enumeration", "names": {field.enumval: field.name for field in given.fields()}}
    elif code == gdb.TYPE_CODE_PTR or code in REFERENCES:
        record = {"kind": "pointer", "target": keep(types, given.target())}
    elif code == gdb.TYPE_CODE_ARRAY and (given.target().name or "").startswith("character"):
        # gdb makes an array of a CHARACTER*(*) argument when it finds out its length.
        record = {"kind": "string"}
    elif code == gdb.TYPE_CODE_ARRAY:
        record = describe_array(given, value)
    elif code in (gdb.TYPE_CODE_STRUCT, gdb.TYPE_CODE_UNION):
        record = {"kind": "record", "fields": list(describe_fields(given))}
    elif code in (gdb.TYPE_CODE_FUNC, gdb.TYPE_CODE_METHOD):
        passed = [field.type.strip_typedefs() for field in given.fields()]
        parameters = [describe(each.target() if each.code in REFERENCES else each) for each in passed]
        record = {"kind": "routine", "result": describe(given.target()), "parameters": parameters}
    elif code == gdb.TYPE_CODE_FLT:
        record = {"kind": "float", "isExtended": given.name == "long double" or given.name == "real(kind=10)"}
    else:
        others = {gdb.TYPE_CODE_BOOL: "logical", gdb.TYPE_CODE_STRING: "string", gdb.TYPE_CODE_COMPLEX: "complex"}
        record = {"kind": others.get(code, "void")}
    return {**record, "size": given.sizeof, "name": given.name or ""}


@command("-dcl-type")
def type_numbered(number):
    return describe(types[int(number)])


def each_frame():
    frame = attempt(gdb.newest_frame)
    while frame:
        yield frame
        frame = attempt(frame.older)


@command("-dcl-locate")
def locate(number, level):
    """Where a symbol is, as seen from a frame. A scalar that is not in memory has a value in place of an address."""
    symbol = symbols[int(number)]
    frame = next((each for index, each in enumerate(each_frame()) if index == int(level)), None)
    value = attempt(lambda: symbol.value(frame) if frame else symbol.value())
    if value is not None and value.type.strip_typedefs().code in REFERENCES:
        value = attempt(value.referenced_value)
    if value is None:
        return {"type": describe(symbol.type)}
    record = {"type": describe(value.type, value), "address": attempt(lambda: int(value.address))}
    if record["address"] is None:
        convert = float if record["type"]["kind"] == "float" else int
        record["value"] = attempt(lambda: str(convert(value)))
    return record


@command("-dcl-frames")
def frames(limit):
    records = []
    for _, frame in zip(range(int(limit)), each_frame()):
        record = {"pc": frame.pc(), "sp": int(frame.read_register("sp")), "routine": frame.name() or ""}
        record["block"] = block_numbers.get(key_of(attempt(frame.block)))
        record["line"] = frame.find_sal().line
        records.append(record)
    return records


@command("-dcl-pcs")
def pcs():
    """A caller's is taken from within its call, which may be the last instruction of its routine."""
    visible = gdb.selected_thread()
    found = set()
    for thread in gdb.selected_inferior().threads():
        thread.switch()
        found.update(frame.pc() - (level > 0) for level, frame in enumerate(each_frame()))
    visible.switch()
    return list(found)


@command("-dcl-names")
def names(*pcs):
    answers = (gdb.execute(f"info symbol {int(pc) - 1}", to_string=True) for pc in pcs)
    return ["" if each.startswith("No symbol") else re.split(r" \+ \d+| in section", each)[0] for each in answers]


@command("-dcl-executable")
def executable():
    return gdb.current_progspace().filename or ""


@command("-dcl-load")
def load(path):
    gdb.execute("symbol-file " + re.sub(r"[^\w/.-]", r"\\\g<0>", path))


@command("-dcl-reset")
def reset():
    """Answers whether the target is qemu, which alone knows this packet."""
    if not gdb.selected_inferior().connection.send_packet("qqemu.sstepbits"):
        return False
    gdb.execute("monitor system_reset", to_string=True)
    gdb.execute("maintenance flush register-cache", to_string=True)
    return True
