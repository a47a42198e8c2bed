GO ?= go
# Only the wheels and the *-clients targets need Python.
PYTHON ?= python3
# CI adds the race detector, and the tests that run all the papers again in other clients or build the binary anew.
TESTFLAGS ?= $(if $(CI),-race -timeout 30m)
# What lotka --version prints. If it is empty, the binary falls back on what Go recorded of the build.
VERSION ?= $(shell git describe --tags --match 'v[0-9]*' --dirty 2>/dev/null)
BUILDFLAGS := -ldflags '-X main.release=$(VERSION)'
LINT_VERSION := v2.15.0
LINT := bin/tools/$(LINT_VERSION)/golangci-lint
# The build of a wheel removes this, with the other tools that it does not need.
NODE_MODULES := kernel/editors/node_modules/eslint/package.json

.PHONY: build test test-clients papers bench docs lint lint-clients install dist clean

build:
	CGO_ENABLED=0 $(GO) build $(BUILDFLAGS) -o bin/lotka ./cmd/lotka

test:
	$(GO) test $(TESTFLAGS) ./...

# These two need Node, and the dev group of pyproject.toml.
test-clients: $(NODE_MODULES)
	cd kernel/editors && npm test
	$(PYTHON) -m pytest kernel/python kernel/clients

lint-clients: $(NODE_MODULES)
	$(PYTHON) -m ruff check
	$(PYTHON) -m ruff format --check
	$(PYTHON) -m mypy
	$(PYTHON) -m mypy --platform win32
	cd kernel/editors && npm run lint

$(NODE_MODULES): kernel/editors/package-lock.json
	cd kernel/editors && npm ci --no-audit --no-fund
	touch $@

papers: build
	bin/lotka run papers -o site

bench: build
	CGO_ENABLED=0 $(GO) run ./cmd/bench $(BENCHFLAGS)

docs:
	$(GO) test ./ecology/script/internal/commands -run TestManualIsCurrent -update

lint: $(LINT)
	@unformatted=$$(gofmt -l cmd ecology internal kernel notebook papers | grep -v /node_modules/); test -z "$$unformatted" || { echo "needs gofmt: $$unformatted"; exit 1; }
	$(GO) vet ./...
	$(LINT) run --allow-parallel-runners ./...

$(LINT):
	GOBIN=$(abspath $(dir $(LINT))) $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

install:
	CGO_ENABLED=0 $(GO) install $(BUILDFLAGS) ./cmd/lotka

# PLATFORMS=linux/amd64 builds only that archive and wheel.
dist:
	rm -rf dist
	$(GO) run ./cmd/dist -version '$(VERSION)' -python '$(PYTHON)' $(PLATFORMS)

clean:
	rm -rf bin site dist kernel/editors/build
