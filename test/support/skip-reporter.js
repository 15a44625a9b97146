export default class SkipReporter {
  onTestCaseResult(test) {
    const { state, note } = test.result();
    if (state === "skipped" && note) console.log(`skipped "${test.name}": ${note}`);
  }
}
