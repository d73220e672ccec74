"""Random programs against GPSS/H's scan as it is defined: retry everyone after every move."""

import os
import random
import unittest
from types import SimpleNamespace

from programs import ProgramCase

EFFORT = int(os.environ.get("EXADEVS_TEST_EFFORT", "1"))
END = 60


def random_program(draw):
    """Blocks as tuples. Each claim is given back, so that the program has no run-time error."""
    blocks = []
    number = draw.randint

    def pause():
        blocks.append(("ADVANCE", number(0, 4)))

    def stretch(free):
        choice = number(0, 9)
        facility = draw.choice(free) if free else None
        if choice <= 1 and facility:
            blocks.append(("SEIZE", facility))
            stretch([other for other in free if other > facility])
            pause()
            blocks.append(("RELEASE", facility))
        elif choice == 2 and len(free) == 3:
            at = len(blocks)
            blocks.extend([("BOTH", at + 1, at + 5), ("SEIZE", 1), ("ADVANCE", number(1, 6)),
                           ("RELEASE", 1), ("TRANSFER", at + 8), ("ENTER",), ("ADVANCE", 3), ("LEAVE",)])
        elif choice == 3:
            blocks.extend([("ENTER",), ("ADVANCE", number(0, 5)), ("LEAVE",)])
        else:
            blocks.append(draw.choice([("TEST",), ("GATE", number(1, 2)), ("LOGIC", number(1, 2)),
                                       ("SAVEVALUE", number(0, 3)), ("PRIORITY", number(0, 2)),
                                       ("BUFFER",), ("ADVANCE", number(1, 3))]))

    for _ in range(number(2, 4)):
        blocks.append(("GENERATE", number(1, 5), number(0, 2)))
        blocks.append(("ASSIGN", number(1, 3)))
        for _ in range(number(2, 6)):
            stretch([1, 2, 3])
        blocks.append(("TERMINATE",))
    return blocks + [("GENERATE", 7, 1), ("SAVEVALUE", 3), ("LOGIC", 1), ("LOGIC", 2), ("TERMINATE",)]


def as_text(blocks):
    forms = {"GENERATE": "GENERATE {},,,,{}", "ASSIGN": "ASSIGN 1,{}", "ENTER": "ENTER 1,P1",
             "LEAVE": "LEAVE 1,P1", "TEST": "TEST GE X1,P1", "GATE": "GATE LS {}",
             "LOGIC": "LOGIC I {}", "SAVEVALUE": "SAVEVALUE 1,{}", "BUFFER": "BUFFER",
             "TERMINATE": "TERMINATE", "BOTH": "TRANSFER BOTH,{}+1,{}+1", "TRANSFER": "TRANSFER ,{}+1"}
    return "STORAGE S1,4|" + "|".join(
        forms.get(verb, verb + " {}").format(*operands) for verb, *operands in blocks)


def scan(blocks):
    """Each block's entries and current count at time END."""
    total, current = [0] * len(blocks), [0] * len(blocks)
    world = SimpleNamespace(busy=set(), room=4, switches=set(), saved=0, clock=0)
    future, chain = [], []

    def breed(at):
        born = SimpleNamespace(block=None, next=[at], priority=blocks[at][2], size=0)
        future.append((world.clock + blocks[at][1], born))

    def join_chain(moving):
        chain.insert(sum(other.priority >= moving.priority for other in chain), moving)

    def leave_chain(moving):
        chain[:] = [other for other in chain if other is not moving]

    def admits(at, moving):
        verb, *operands = blocks[at]
        return {"SEIZE": lambda: operands[0] not in world.busy,
                "ENTER": lambda: moving.size <= world.room,
                "TEST": lambda: world.saved >= moving.size,
                "GATE": lambda: operands[0] in world.switches}.get(verb, lambda: True)()

    def move(moving):
        """Returns whether it entered any block."""
        moved = False
        while (at := next((at for at in moving.next if admits(at, moving)), None)) is not None:
            moved = True
            if moving.block is not None:
                current[moving.block] -= 1
                if blocks[moving.block][0] == "GENERATE":
                    breed(moving.block)
            total[at] += 1
            current[at] += 1
            moving.block, moving.next = at, [at + 1]
            verb, first, *_ = *blocks[at], None
            if verb in ("SEIZE", "RELEASE"):
                world.busy ^= {first}
            elif verb in ("ENTER", "LEAVE"):
                world.room += moving.size if verb == "LEAVE" else -moving.size
            elif verb in ("BOTH", "TRANSFER"):
                moving.next = blocks[at][1:]
            elif verb == "LOGIC":
                world.switches ^= {first}
            elif verb == "SAVEVALUE":
                world.saved = first
            elif verb == "ASSIGN":
                moving.size = first
            elif verb == "PRIORITY":
                leave_chain(moving)
                moving.priority = first
                join_chain(moving)
            elif verb == "BUFFER":
                break
            elif verb == "TERMINATE" or (verb == "ADVANCE" and first):
                leave_chain(moving)
                if verb == "ADVANCE":
                    future.append((world.clock + first, moving))
                else:
                    current[at] -= 1
                break
        return moved

    for at, block in enumerate(blocks):
        if block[0] == "GENERATE":
            breed(at)
    for world.clock in range(END + 1):
        for due, moving in future:
            if due == world.clock:
                join_chain(moving)
        while any(move(moving) for moving in list(chain)):
            pass
    return list(zip(total, current))


class Scan(ProgramCase):
    def test_random_programs(self):
        for seed in range(40 * EFFORT):
            blocks = random_program(random.Random(seed))
            translation = "blocks" if seed % 8 == 0 else "atomic"
            report = self.report(as_text(blocks), "--until", str(END), "--translate", translation, dialect="h")
            counts = [(block["entries"], block["current"]) for block in report["blocks"].values()]
            self.assertEqual(counts, scan(blocks), f"seed {seed}: {as_text(blocks)}")


if __name__ == "__main__":
    unittest.main()
