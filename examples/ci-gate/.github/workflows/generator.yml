name: generator
on: [push, pull_request]
permissions:
  contents: read

jobs:
  gate:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates
      # The project keeps rngscope as a submodule in third_party/rngscope.
      - uses: actions/checkout@v4
        with:
          submodules: true
      - name: Build rngscope
        run: third_party/rngscope/scripts/rngscope --version
      - name: Build the generator
        run: |
          cmake -S . -B build -G Ninja -DCMAKE_BUILD_TYPE=Release \
            -DRNGSCOPE="$PWD/third_party/rngscope/build/rngscope"
          cmake --build build
      - name: Run the gate
        run: ctest --test-dir build --output-on-failure
      - name: Show the summary
        if: always()
        run: cat build/rngscope.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: rngscope
          path: build/rngscope.*
