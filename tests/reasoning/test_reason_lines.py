from lwonto_store.reasoning.deadline import reason_lines


def test_a_long_reason_blames_the_time_only_if_some_axioms_were_not_tried():
    assert reason_lines(range(32), [], str)[-1] == "and 2 more axioms"
    assert reason_lines(range(2), range(30), str)[-1] == "and 2 more axioms; there was no time to narrow them down"
