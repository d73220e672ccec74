"""Random draws: against the reports of the real tools, and against formulas."""

import math
import unittest

from programs import EXAMPLES, ProgramCase, entries


def gpss_h_stream(position=100_000):
    modulus, multiplier = 2**31 - 1, 742938285
    x = 266301881 * pow(multiplier, position, modulus) % modulus
    while True:
        x = x * multiplier % modulus
        yield x / modulus


class GpssH(ProgramCase):
    """The figures are those that GPSS/H printed for the same systems."""

    def assert_printed(self, figures, **printed):
        for name, text in printed.items():
            decimals = len(text.partition(".")[2])
            self.assertEqual(f"{float(figures[name]):.{decimals}f}", text, name)

    def test_a_source_stalls_while_the_next_block_refuses(self):
        report = self.report("GENERATE 3,1|SEIZE A|ADVANCE 8.5,1.5|RELEASE A|TERMINATE 1|START 75",
                             dialect="h")
        self.assert_printed(report, clock="648.5725", block_executions="376")
        self.assert_printed(report["facilities"]["A"], utilisation="0.996", average_time="8.614")

    def test_queues_and_storages(self):
        report = self.report(
            """STORAGE S(B),2/S(C),3|GENERATE 4,1|QUEUE A|SEIZE A|DEPART A|ADVANCE 5,3|RELEASE A
            |QUEUE B|ENTER B|DEPART B|ADVANCE 5,1|LEAVE B
            |QUEUE C|ENTER C|DEPART C|ADVANCE 10,4|LEAVE C|TERMINATE 1|START 50""", dialect="h")
        self.assert_printed(report, clock="279.4492", block_executions="917")
        self.assert_printed(report["queues"]["A"], maximum="16", average_contents="8.137",
                            entries="69", zero_entries="1", percent_zeros="1.4",
                            average_time="32.956", average_nonzero_time="33.440", current="16")
        self.assert_printed(report["storages"]["C"], utilisation="0.607", entries="52",
                            average_time="9.790", average_contents="1.822", maximum="3")

    def test_the_manufacturing_shop(self):
        report = self.summary(EXAMPLES / "conveyor.gps")["results"]
        self.assert_printed(report["tables"]["STAY"], mean="15.7752", deviation="5.4223")
        for name, use in (("INSP1", "0.834"), ("INSP2", "0.729"), ("INSP3", "0.559")):
            self.assert_printed(report["facilities"][name], utilisation=use)

    def test_the_telephone_exchange(self):
        report = self.summary(EXAMPLES / "exchange.gps")["results"]
        self.assert_printed(report["storages"]["LINKS"], utilisation="0.728", average_contents="7.277")
        self.assert_printed(report["user_chains"]["HELD"], average_time="24.474", average_contents="0.483")

    def test_constant_and_computed_spreads_draw_alike(self):
        shop = "INITIAL X1,16|INITIAL X2,4|GENERATE {0}|QUEUE L|SEIZE F|DEPART L|ADVANCE {0}|RELEASE F|TERMINATE 1|START 200"
        for dialect in ("h", "world"):
            self.assertEqual(*(self.report(shop.format(time), dialect=dialect) for time in ("16,4", "X1,X2")))

    def test_streams_seeds_and_the_exponential(self):
        saved = self.saved("""RMULT ,,7,-7|LET XL$A=RVEXPO(1,2)|LET XL$B=FRN2|LET XL$C=FRN3
            |LET XL$D=FRN4|LET X$E=RN2""", dialect="h")
        second = gpss_h_stream(200_000)
        self.assertAlmostEqual(saved["A"], -2 * math.log(1 - next(gpss_h_stream())))
        self.assertEqual(saved["B"], next(second))
        self.assertEqual((saved["C"], saved["D"]), (next(gpss_h_stream(7)), 1 - saved["C"]))
        self.assertEqual(saved["E"], int(1000 * next(second)))

    def test_a_source_draws_once_more_after_its_last_arrival(self):
        stream = gpss_h_stream()
        fourth = [next(stream) for _ in range(4)][-1]
        saved = self.saved("GENERATE 5,1,,2|TERMINATE|GENERATE 50|BLET XL1=FRN1|TERMINATE 1|START 1", dialect="h")
        self.assertEqual(saved["1"], fourth)

    def test_a_fraction_goes_to_c(self):
        stream = gpss_h_stream()
        taken = sum(next(stream) < 0.3 for _ in range(200))
        for chance in (".3", "300", ".X1"):
            report = self.report(f"INITIAL X1,300|GENERATE 1|TRANSFER {chance},,C|TERMINATE 1"
                                 "|C TERMINATE 1|START 200", dialect="h")
            self.assertEqual(entries(report)[2:], [200 - taken, taken])


class Distributions(ProgramCase):
    def test_means_and_deviations(self):
        gamma = math.gamma
        moments = {
            "EXPONENTIAL(1,2,3)": (5, 3),
            "UNIFORM(2,1,7)": (4, 3**0.5),
            "DUNIFORM(3,1,6)": (3.5, (35 / 12) ** 0.5),
            "NORMAL(1,-4,2)": (-4, 2),
            "TRIANGULAR(1,0,9,3)": (4, 3.5**0.5),
            "RVTRI(1,0,3,9)": (4, 3.5**0.5),
            "GAMMA(1,1,2,9)": (19, 6),
            "POISSON(1,9)": (9, 3),
            "BINOMIAL(1,16,0.25)": (4, 3**0.5),
            "BETA(1,10,20,2,6)": (12.5, 10 * (12 / 576) ** 0.5),
            "WEIBULL(1,1,3,2)": (1 + 3 * gamma(1.5), 3 * (1 - gamma(1.5) ** 2) ** 0.5),
            "LOGNORMAL(1,1,0,0.25)": (1 + math.exp(1 / 32), math.exp(1 / 32) * math.expm1(1 / 16) ** 0.5),
            "RVUNI(1,5,3)": (5, 3**0.5),
            "RVDUNI(1,1,6)": (3.5, (35 / 12) ** 0.5),
            "RVERL(1,4,3)": (12, 6),
            "RVGAMA(1,9,2)": (18, 6),
            "RVBETA(1,1,3)": (0.25, (3 / 80) ** 0.5),
            "RVLNOR(1,10,4)": (10, 2),
            "RVWEIB(1,2,3)": (3 * gamma(1.5), 3 * (1 - gamma(1.5) ** 2) ** 0.5),
            "RVBIN(1,16,0.25)": (4, 3**0.5),
            "RVNBIN(1,3,0.25)": (9, 6),
            "RVGEO(1,0.25)": (3, 12**0.5),
            "RVPSSN(1,9)": (9, 3),
            "FN$STEPS": (1.75, 1.6875**0.5),
            "FN$RAMP": (3, 3**0.5),
        }
        count = 1500
        text = "STEPS FUNCTION RN1,D2|.75,1/1,4|RAMP FUNCTION RN2,C2|0,0/1,6|GENERATE 1"
        for i, draw in enumerate(moments):
            text += f"|T_{i} TABLE ({draw}),0,1,2|TABULATE T_{i}"
        tables = self.report(f"{text}|TERMINATE 1|START {count}")["tables"]
        for i, (draw, (mean, deviation)) in enumerate(moments.items()):
            table = tables[f"T_{i}"]
            self.assertAlmostEqual(table["mean"], mean, delta=4 * deviation / count**0.5, msg=draw)
            self.assertAlmostEqual(table["deviation"] / deviation, 1, delta=0.15, msg=draw)

    def test_a_single_server_follows_pollaczek_and_khinchine(self):
        report = self.report("""GENERATE (EXPONENTIAL(1,0,10))|QUEUE L|SEIZE F|DEPART L|ADVANCE 5,3
            |RELEASE F|TERMINATE 1|START 20000""")
        self.assertAlmostEqual(report["queues"]["L"]["average_time"], 0.1 * 28 / (2 * 0.5), delta=0.25)

    def test_gpss_v_draws_whole_numbers_with_both_ends(self):
        report = self.report("T TABLE M1,2,1,6|GENERATE 1|ADVANCE 4,1|TABULATE T|TERMINATE 1|START 900",
                             dialect="v")
        counts = [each["count"] for each in report["tables"]["T"]["classes"].values()]
        self.assertEqual([round(count / 300) for count in counts], [0, 1, 1, 1, 0, 0])
        self.assertAlmostEqual(report["tables"]["T"]["mean"] * 900, 3 * counts[1] + 4 * counts[2] + 5 * counts[3])

    def test_seeds_differ_and_repeat(self):
        for dialect in ("h", "world"):
            clocks = [self.report("GENERATE 5,4|TERMINATE 1|START 3", "--seed", seed, dialect=dialect)["clock"]
                      for seed in "1232"]
            self.assertEqual((len(set(clocks)), clocks[1]), (3, clocks[3]))


if __name__ == "__main__":
    unittest.main()
