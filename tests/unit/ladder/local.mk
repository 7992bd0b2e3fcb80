unit_tests += \
	tests/unit/ladder/test_exact \
	tests/unit/ladder/test_visit
