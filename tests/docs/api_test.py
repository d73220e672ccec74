"""docs/api.md names every public header, under its target, and all that the header declares."""

import re
import unittest

from manual import read
from support import ROOT

PAGE = read(ROOT / "docs/api.md")
QUOTED = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", PAGE))))
# The formatter leaves what a namespace declares unindented.
DECLARATION = re.compile(r"^(?:(?:class|struct|enum class|using|concept) (\w+)"
                         r"|(?!template|requires|namespace)[\w[][^(=\n]*?[ &*](\w+)(?:\(| =))", re.M)
# It names a namespace at its end, unless that holds only one line.
DETAIL = re.compile(r"^namespace [\w:]*detail \{\n(?:[^\n]*\n\}$|.*?^\}  // namespace [\w:]*detail$)", re.M | re.S)


def public_headers():
    """Each one's name in an #include, and its file."""
    lists = [*ROOT.glob("*/CMakeLists.txt"), *ROOT.glob("models/*/CMakeLists.txt")]
    folders = {path.parent: re.search(r"exadevs_library\((\w+)", read(path)) for path in lists}
    for folder, library in folders.items():
        for file in folder.rglob("*.hpp") if library else []:
            inner = file.relative_to(folder)
            # An `include` folder holds another project's interface.
            if not {"detail", "include", "node_modules"} & set(inner.parts) \
                    and folder / inner.parts[0] not in folders:
                yield f"{library[1]}/{inner}", file


def declared(code):
    public = DETAIL.sub("", code)
    return {kind or other for kind, other in DECLARATION.findall(public)} - {"operator", "std"}


class Api(unittest.TestCase):
    maxDiff = None
    headers = dict(public_headers())

    def test_headers(self):
        self.assertEqual(set(re.findall(r"`(\w+/[\w/]+\.hpp)`", PAGE)), set(self.headers))

    def test_targets(self):
        self.assertEqual({target for target in (f"`exadevs::{header.split('/')[0]}`" for header in self.headers)
                          if target not in PAGE}, set())

    def test_names(self):
        names = {(header, name) for header, file in self.headers.items() for name in declared(read(file))}
        self.assertLessEqual({("mpi/run.hpp", "run"), ("core/coupled.hpp", "Coupled"),
                              ("core/context.hpp", "Context")}, names)
        self.assertEqual(sorted(pair for pair in names if pair[1] not in QUOTED), [])


unittest.main()
