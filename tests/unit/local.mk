unit_tests += \
	tests/unit/protocol/test_base64 \
	tests/unit/protocol/test_session \
	tests/unit/protocol/test_words \
	tests/unit/render/test_batch \
	tests/unit/render/test_pacing \
	tests/unit/render/test_readers \
	tests/unit/test_damage \
	tests/unit/test_dash_steps \
	tests/unit/test_line \
	tests/unit/test_reader \
	tests/unit/test_surface

tests_unit_protocol_test_base64_SOURCES = tests/unit/protocol/test_base64.c src/client/show/base64.c
