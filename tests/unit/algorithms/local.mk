unit_tests += \
	tests/unit/algorithms/test_exact \
	tests/unit/algorithms/test_visit
