"""The records and codes that the compiler, the kernels and their caller share."""

from fragrules.base.arrays import record_type

MAX_SLOTS = 4

# Kinds of node.
FRAGMENT, GROUP, COMPARISON, BASE_PEAK = range(4)
# Roles of a top condition, which its members inherit. AGAINST is excluding, with a penalty.
ORDINARY, REQUIRED, EXCLUDING, SUPPORTING, AGAINST = range(5)
# A group's `need` when all of its members must hold.
ALL = -1
# States of a node.
SKIPPED, MISSED, HELD = range(3)
# Verdicts on a list of conditions: LACKING a required one, or OPEN if none can decide.
VETOED, LACKING, FAILED, OPEN, PASSED = range(5)
# What a name rests on.
NEEDS_CLASS, NEEDS_CHAINS, NEEDS_BOTH, NEEDS_EITHER = range(4)
NEEDS = {"class": NEEDS_CLASS, "chains": NEEDS_CHAINS, "both": NEEDS_BOTH, "either": NEEDS_EITHER}
# How far a candidate came: two ways to fail at the class, one at the chains, then the levels.
CLASS_VETOED, NO_CLASS_FRAGMENT, NO_CHAINS, PRECURSOR, SPECIES, MOLECULAR, POSITIONS = range(7)
# The parts of an entry's rules, beside the chain slots 0 to 3.
CLASS_PART, POSITION_PART = -1, MAX_SLOTS


# A parent comes before its members. m/z = constant + per_total * total + per_chain * chain.
# `low` and `high` bound carbons, double bonds and oxygens; `slot` is set in position rules.
NODE = record_type(
    constant="f8", per_total="f8", per_chain="f8", min_share="f8", weight="f8", factor="f8",
    penalty="f8", low="3i2", high="3i2", parent="i4", need="i2", slot="i1", kind="i1", role="i1",
    min_fragment_share="f8", scored="?", occasional="?",
)  # fmt: skip
# `parts` holds the range of nodes of each part; the class is the last row, so -1 finds it.
PLAN = record_type(
    parts="(6,2)i4", pool="(4,2)i4", slots="i4",
    remainder="4u1", positions_open="?", needs="i1", mass_alone="?", all_isomers="?", charge="i1",
)  # fmt: skip
CHAIN = record_type(code="i8", mass="f8", identity="i4", rare="i4")
CANDIDATE = record_type(mz="f8", total="f8", code="i8", feature="i4", entry="i2", rare="i2")
# One feature's fragments, how close a match must be, and the usual ratio of found to true m/z.
# `top_fragment` is the base peak with the precursor left out.
SPECTRUM = record_type(
    start="i8", stop="i8", base_peak="f8", top_fragment="f8", relative="f8", absolute="f8",
    scale="f8",
)  # fmt: skip
# Working memory for one node.
STATE = record_type(mz="f8", amount="f8", peak="i8", members="i4", present="?", state="i1")
# `support` compares the chain sets of a candidate; `isomer` is their order.
# A set has `ambiguous_chains` if another would do as well in the mixture.
READING = record_type(
    support="f8", evidence="f8", explained="f8", matched="f8", expected="f8", error="f8",
    penalty="f4", chains="4i4", candidate="i4", peaks="i2", class_peaks="i2", isomer="i2",
    rare="i1", level="i1", ambiguous_chains="?",
)  # fmt: skip
STEP = record_type(mz="f8", peak="i8", reading="i4", node="i4", part="i1", state="i1")
# How chain sets are chosen.
POLICY = record_type(
    rare_factor="f8", min_isomer_share="f8", max_chains="i8", max_isomers="i8",
)  # fmt: skip
