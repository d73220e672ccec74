"""The same program under mpirun."""

import os
import unittest

import scripts
import support

RING = [f"m{at}" for at in range(6)]
CHAIN = " ".join(f"couple top {a} o{port} {b} i0"
                 for a, b in zip(RING, RING[1:] + RING[:1]) for port in "01")


def ring(*habits):
    habits = (habits + ("keeps",) * 6)[:6]
    return " ".join(f"atomic top {name} {habit} 0.{at % 3 + 2} {at}"
                    for at, (name, habit) in enumerate(zip(RING, habits))) + " " + CHAIN


class Partitioned(scripts.Case):
    def shares(self, done):
        words = done.stderr.partition("atomic models on each rank:")[2].partition("\n")[0]
        return [int(word) for word in words.split()]

    def same_as_alone(self, script, ranks=3, kind="long"):
        alone, spread = self.play(script, kind), self.play(script, kind, ranks=ranks)
        self.assertEqual(spread.stdout, alone.stdout)
        return spread

    def test_random_hierarchies_match_the_reference(self):
        plan = "for 2.2 steps 3 for 1"
        for seed, ranks, kind in (0, 2, "long"), (5, 3, "plain"), (6, 4, "listed"):
            model = scripts.random_script(seed, size=4)
            done = self.play(f"{model} root 0 csv log.csv start {plan} stop", kind, ranks=ranks)
            self.assertGreater(min(self.shares(done)), 0)
            scripts.expect(self, model, plan, self.log())

    def test_what_models_print_keeps_its_place_in_the_log(self):
        for logger in "stdout", "step-logger":
            done = self.same_as_alone(f"{ring(*['prints'] * 2)} root 0 {logger} start for 2 times stop")
            self.assertEqual(self.shares(done), [2, 2, 2])

    def test_messages_with_pointers_are_never_cut(self):
        apart = " ".join(f"atomic top x{at} keeps 1 0" for at in range(12))
        done = self.same_as_alone(f"{ring()} {apart} root 0 stdout start for 2 stop", kind="pointing")
        self.assertEqual(sum(self.shares(done)), 18)
        self.assertIn("on one rank", self.play(f"{ring()} root 0 for 2", "pointing", ranks=2).stderr)

    def test_a_pointer_in_an_array_never_reaches_another_rank(self):
        done = self.play(f"{ring()} root 0 for 2", "hiding", ranks=2)
        # Which of the two depends on whether the compiler shows it.
        self.assertRegex(done.stderr + done.stdout, "on one rank|Hiding holds an address")

    def test_models_that_share_memory_stay_together(self):
        done = self.same_as_alone(f"{ring()} share m0 share m2 share m5 root 0 stdout start for 2 stop")
        self.assertIn(self.shares(done)[0], [3, 4, 5])

    def test_a_failure_ends_the_log_at_the_same_line(self):
        habits = ["keeps", "keeps", "rewinds", "keeps", "keeps", "rewinds"]
        done = self.play(f"{ring(*habits)} root 0 stdout start for 2", ranks=3)
        alone = self.play(f"{ring(*habits)} root 0 stdout start for 2")
        self.assertEqual(done.stdout.rpartition("|")[0], alone.stdout.rpartition("|")[0])
        self.assertIn("the time advance is -1", done.stdout)

    def test_a_member_that_cannot_come_back_is_named(self):
        done = self.play(f"{ring(*['hoards'] * 6)} root 0 for 2 for 2", ranks=2)
        self.assertIn("its members here are out of date", done.stdout)

    def test_steps_run_on_one_rank(self):
        self.assertIn("step by step", self.same_as_alone(f"{ring()} root 0 stdout steps 9", 2).stderr)


DRAWING = r"""
#include "cadmium/core/modeling/atomic.hpp"
#include "cadmium/core/simulation/root_coordinator.hpp"
struct Unprintable { double sigma = 1; };
long draws = 0;
struct Drawer : cadmium::Atomic<Unprintable> {
  Drawer(const std::string& id) : Atomic(id, {}) {}
  void internalTransition(Unprintable&) const override { ++draws; }
  void externalTransition(Unprintable&, double) const override {}
  void output(const Unprintable&) const override {}
  double timeAdvance(const Unprintable& state) const override { return state.sigma; }
};
int main() {
  auto top = std::make_shared<cadmium::Coupled>("top");
  for (auto name : {"a", "b", "c", "d"}) top->addComponent<Drawer>(name);
  cadmium::RootCoordinator(top).simulate(3.5);
  std::cout << draws << std::flush;
  return top->getComponent("e") == nullptr;
}
"""


class Compiler(scripts.Case):
    def test_a_program_with_a_global_runs_on_one_rank_unless_trusted(self):
        flags = ["-fsanitize=address,undefined"] if "sanitize" in support.BUILD.name else []
        built = self.execute([support.BUILD / "exadevs-cadmium-c++", "-std=gnu++17", "-DNO_LOGGING",
                              *flags, self.save("main.cpp", DRAWING), "-o", "main"])
        self.assertEqual((built.returncode, built.stderr), (0, ""))
        self.program = self.folder / "main"
        done = self.launch(ranks=2)
        self.assertEqual(done.stdout, "12")
        self.assertIn("one rank, because the program has the static variable 'draws'", done.stderr)
        self.assertIn("component not found: model 'top' has no component 'e'", done.stderr)

        os.environ["EXADEVS_CADMIUM_PARTITION"] = "trusted"
        self.addCleanup(os.environ.pop, "EXADEVS_CADMIUM_PARTITION")
        self.assertEqual(self.launch(ranks=2).stdout, "6")


if __name__ == "__main__":
    unittest.main()
