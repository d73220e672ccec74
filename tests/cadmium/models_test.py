"""Cadmium's semantics on one rank."""

import unittest

import scripts

LOGGED = "root 0 csv log.csv start"


class Semantics(scripts.Case):
    def test_random_hierarchies_match_the_reference(self):
        plan = "for 1.2 steps 5 for 0.9"
        models = [scripts.random_script(seed) for seed in range(60)]
        self.succeed(*(self.save(f"s{at}", f"long {model} root 0 csv {at}.csv start {plan} stop")
                       for at, model in enumerate(models)))
        for at, model in enumerate(models):
            with self.subTest(seed=at):
                scripts.expect(self, model, plan, self.log(f"{at}.csv"))

    def test_flattening_keeps_the_paths(self):
        self.play("""coupled top c  coupled c d  atomic top a keeps 1 0  atomic d b keeps 2 3
            atomic top z keeps 9 0  couple top a o0 c i0  couple c c i0 d i1  couple d d i1 b i0
            couple d b o1 d o0  couple c d o0 c o1  couple top c o1 z i1  flatten"""
                  f" {LOGGED} for 2.5 stop")
        rows = self.log()[-3:]
        self.assertEqual({row[1] for row in rows}, {"1", "2", "3"})
        self.assertEqual({row[2]: row[4] for row in rows}, {"a": "3/2", "b": "94/1", "z": "93/0"})

    def test_coupled_models_take_up_ids(self):
        done = self.play("coupled top c atomic c a keeps 1 0 root 0 stdout start for 2 stop")
        self.assertEqual(done.stdout, "time;model_id;model_name;port_name;data\n"
                         "\033[33m0;2;a;;0/0\033[0m\n\033[32m1;2;a;o0;0\033[0m\n"
                         + "\033[33m1;2;a;;1/1\033[0m\n" * 2)

    def test_a_logger_of_ones_own_hears_of_each_step(self):
        done = self.play("atomic top a keeps 1 0 root 0 step-logger start steps 2 stop")
        self.assertEqual(done.stdout.split("\n"), ["start", "a", "at 1", "a", "at 2", "a", "a", "stop", ""])

    def test_an_injected_message_arrives_in_the_next_step(self):
        self.play(f"atomic top a keeps 1 0 couple top top i0 a i0 {LOGGED} inject 7 for 2.5")
        self.assertEqual([row[4] for row in self.log() if not row[3]], ["0/0", "38/1", "40/2"])


class Times(scripts.Case):
    def times(self, script):
        return [float(word) for word in self.play(script + " times").stdout.split()]

    def test_ten_tenths_are_one_and_the_end_is_exclusive(self):
        self.assertEqual(self.times("atomic top a keeps 0.1 0 root 0 for 1"), [0.9, 1])

    def test_an_interval_counts_from_the_last_step(self):
        self.assertEqual(self.times("atomic top a keeps 3 0 root -1 for 5 for 4"), [5, 8])

    def test_a_real_time_end_is_inclusive(self):
        self.assertEqual(self.times("atomic top a keeps 0.1 0 real-time start for 1"), [1, 1.1])

    def test_long_decimals_are_not_rounded(self):
        third = "atomic top a keeps 0.3333333333333333 0 root 0"
        self.assertEqual(self.times(f"{third} for 1")[0], 0.9999999999999999)
        self.assertEqual(self.times(f"{third} for 1000")[0], float("999.9999999999999"))
        self.assertEqual(self.times("atomic top a keeps 1e-300 0 root 0 for 3e-300"), [2e-300, 3e-300])

    def test_a_deadline_less_the_clock_is_that_deadline(self):
        self.assertEqual(self.times("atomic top a aims 0.1 0 root 0 for 0.3"), [0.1, 0.3])

    def test_the_largest_double_is_passive(self):
        self.assertEqual(self.times("atomic top a relays 1 0 root 0 for inf"), [1, float("inf")])

    def test_a_rounding_error_below_zero_is_zero(self):
        self.assertEqual(self.times("atomic top a slips 1 0 root 0 steps 2"), [1, 1])


class Streams(scripts.Case):
    def events(self, contents):
        self.save("events", contents)
        done = self.play(f"stream top s events {LOGGED} for inf")
        return [(row[0], row[4]) for row in self.log() if row[3]], done.stderr

    def test_events_come_at_their_times_in_any_encoding(self):
        text = "0.1 1\r\n0.3 2\r\n0.3 3\r\n0.6 4"
        for contents in text, text + "\r\n\r\n", text.encode("utf-8-sig"), text.encode("utf-16"):
            self.assertEqual(self.events(contents),
                             ([("0.1", "1"), ("0.3", "2"), ("0.3", "3"), ("0.6", "4")], ""))

    def test_bad_events_are_named(self):
        events, warnings = self.events("2 1\n1 2\n3 3\nfour 4\n5 5\n")
        self.assertEqual(events, [("2", "1"), ("3", "3")])
        self.assertIn("'events', event 2: skipped, as its time 1 is before 2", warnings)
        self.assertIn("'events', event 4: cannot read its time", warnings)


class Mistakes(scripts.Case):
    def test_each_is_named(self):
        one = "atomic top a keeps 1 0"
        for script, phrases in {
            f"{one} {one}": ["component ID already defined |", "'a' in model 'top'"],
            f"{one} couple top a o0 a i2": ["port not found |", "model 'top.a' has no input 'i2'"],
            f"{one} couple top a i0 a i1": ["invalid origin port |", "port 'i0' of model 'top.a'"],
            f"{one} couple top top i0 top o0": ["invalid destination port |"],
            f"{one} couple top a o0 a i0 couple top a o0 a i0": ["duplicate coupling |"],
            f"{one} root 0 for 2 grow": ["structure cannot change"],
            "stream top s missing": ["could not be opened | 'missing': No such file"],
            "atomic top a rewinds 2 0 root 0 for 9": ["'top.a', at time 2: the time advance is -1"],
            "atomic top a keeps nan 0 root 0": ["the time advance is nan"],
            "atomic top a throws 1 0 root 0 for 9": ["out of luck | thrown by the model"],
        }.items():
            said = self.play(script).stdout
            for phrase in phrases:
                self.assertIn(phrase, said)

    def test_a_log_that_cannot_be_written_is_named(self):
        for path in "no/log.csv", "/dev/full":
            done = self.play(f"atomic top a keeps 1 0 root 0 csv {path} start for 3 stop")
            self.assertEqual(done.stderr.count(f"cannot write the log '{path}'"), 1)


if __name__ == "__main__":
    unittest.main()
