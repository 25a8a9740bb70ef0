// A selector in JavaScript, and its adapter:  fuss check --cmd 'node adapter.js'

function select(fitness, count, eps) {
  const groups = new Map();
  fitness.forEach((value, i) => (groups.get(value) ?? groups.set(value, []).get(value)).push(i));
  const values = [...groups.keys()].sort((a, b) => a - b);
  const offsets = values.map((value) => value - values[0]);
  return Array.from({ length: count }, () => {
    const target = Math.random() * (offsets.at(-1) + eps) - eps / 2;
    let level = 0;
    while (level + 1 < values.length && target > (offsets[level] + offsets[level + 1]) / 2) level++;
    const equals = groups.get(values[level]);
    return equals[Math.floor(Math.random() * equals.length)];
  });
}

function answer({ op, fitness, count, eps }) {
  // Math.random takes no seed, so "seed" is not among the capabilities.
  if (op === "hello") return { result: { protocol: 1, capabilities: ["draws", "single", "eps"] } };
  if (!fitness.length || ![...fitness, eps].every(Number.isFinite) || eps < 0)
    return { refused: "needs finite fitness values and eps >= 0" };
  try {
    return { result: select(fitness, count, eps) };
  } catch (error) {
    return { error: String(error) };
  }
}

require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const request = JSON.parse(line);
  console.log(JSON.stringify({ id: request.id, ...answer(request) }));
});
