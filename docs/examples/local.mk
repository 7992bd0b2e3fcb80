examplesdir = $(docdir)/examples
examples_DATA = docs/examples/common.sh
examples_SCRIPTS = \
	docs/examples/bring-up.sh \
	docs/examples/dead-pixels.sh \
	docs/examples/judder.sh \
	docs/examples/latency.sh \
	docs/examples/load-graph.sh \
	docs/examples/panel-check.sh \
	docs/examples/skipped-frames.sh \
	docs/examples/span.sh \
	docs/examples/status.sh \
	docs/examples/sweep.sh \
	docs/examples/uniformity.sh
