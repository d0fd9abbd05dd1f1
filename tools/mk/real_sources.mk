# `make test-real-sources SOURCES=FOLDER`: the verdicts on the public solvers' files that
# REAL_SOURCES_LIST names. FOLDER holds each as OWNER/REPOSITORY/PATH, at the commit in the list.

REAL_SOURCES_LIST ?= ../shared/real-sources.json

.PHONY: test-real-sources
test-real-sources: $(BUILD)/rowsmith
	@test -n '$(SOURCES)' || { echo 'usage: make test-real-sources SOURCES=FOLDER' >&2; exit 2; }
	@python3 tests/import/real_sources.py $< '$(REAL_SOURCES_LIST)' '$(SOURCES)'
