unit_tests += \
	tests/unit/patterns/test_cover \
	tests/unit/patterns/test_levels
