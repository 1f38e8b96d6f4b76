"""Runs the proofs in `all_sizes/`, and pins what each result assumes."""

import pytest
from all_sizes import claims, complementary_edges, covering, extension, gadget, hypergraph, only_if, table, tuple_sum
from all_sizes.kernel import prove

SUMS = {"finite_sums", "sum_of_one", "sum_by_classes"}
TREES = {"tree_paths", "tree_median"}
COVERS = {"sizes", "bag_cover", "width"}
FHD = COVERS | {"homes", "connectedness"}
GADGETS = FHD - {"sizes"} | TREES | {"finite_sums"}
CLAIMS_C_TO_H = [claims.claim_c, claims.claim_d, claims.claim_e, claims.claim_f, claims.claim_g, claims.claim_h]

ASSUMPTIONS = {
    hypergraph.edges_hold_only_vertices: set(),
    complementary_edges.complementary_edge_lemma: COVERS | {"finite_sums", "sum_by_classes"},
    covering.covering_lemma: COVERS | SUMS,
    gadget.gadget_lemma: GADGETS,
    claims.claim_a: GADGETS,
    claims.claim_b: GADGETS,
    **dict.fromkeys(CLAIMS_C_TO_H, FHD | TREES | SUMS),
    only_if.claim_i: FHD | TREES | SUMS | {"literals", "pigeonhole"},
    table.every_edge_lies_in_a_bag: {"sizes"},
    table.the_bags_of_a_vertex_are_in_a_row: {"sizes"},
    table.two_edges_cover_each_bag: {"sizes", "model"},
    tuple_sum.tuple_sum_lemma: {"small_numbers", "definitions", "induction_on_the_numbers", "induction_on_the_length"},
}


@pytest.mark.parametrize("result", ASSUMPTIONS, ids=lambda result: result.name)
def test_result(result):
    assert prove(result) == ASSUMPTIONS[result]


def test_only_if_for_width_2_plus_ell():
    fhd = {"extended_connectedness", "extended_bag_cover", "extended_width", "cliques", "old_part"}
    sums = SUMS | {"sum_over_fresh_vertices", "sum_over_joins"}
    assert prove(only_if.claim_i, using=extension.OTHER_PROOFS) == fhd | sums | TREES | {
        "sizes",
        "literals",
        "pigeonhole",
    }
