unit_tests += \
	tests/unit/test_line \
	tests/unit/test_pacing \
	tests/unit/test_reader \
	tests/unit/test_surface
