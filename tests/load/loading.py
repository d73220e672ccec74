"""Tests that have the library of models.cpp in their folder."""

import os
import shutil
from unittest import mock

from support import BUILD, EXADEVS, Case

LOAD = ["--load", "libmine.so"]
PROJECT = BUILD / "tests/load/libload_project.so"

RING = """exadevs: 1
until: 20
types:
  Ring:
    inputs: {in: integer}
    outputs: {out: integer}
    components:
      cells[3]: {type: cell, state: 10 * index}
    couplings:
      - in -> cells.in
      - cells[index].out -> cells[index + 1].in if index < 2
      - cells.picked -> cells[element].side
      - cells[2].out -> out
"""


def environment(**variables):
    return mock.patch.dict(os.environ, variables)


class LoadCase(Case):
    program = EXADEVS

    def setUp(self):
        super().setUp()
        self.library = self.folder / "libmine.so"
        shutil.copy(BUILD / "tests/load/libload_models.so", self.library)
        self.save("ring.yaml", RING)

    def rebuild(self):
        """Another file that still loads."""
        self.library.write_bytes(self.library.read_bytes() + b"\0")
