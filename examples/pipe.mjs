// Keep `rulec lookup` open from Node.js, and ask it about one text at a time. Usage: node examples/pipe.mjs TABLE
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";

const options = ["--field", "text", "--encoding", "utf-8", "--offsets", "utf16"];
const rulec = spawn("rulec", ["lookup", process.argv[2], ...options], { stdio: ["pipe", "pipe", "inherit"] });
const answers = createInterface({ input: rulec.stdout })[Symbol.asyncIterator]();

async function link(text) {
  rulec.stdin.write(JSON.stringify({ text }) + "\n");
  const { value, done } = await answers.next();
  if (done) throw new Error("rulec has stopped");
  return JSON.parse(value).matches;
}

for (const text of ["🍣寿司を食べた。", "🎯🎯\n輪なげで遊んだ。"]) {
  for (const { start, end, entries } of await link(text)) console.log(text.slice(start, end), entries[0].headword);
}
rulec.stdin.end();
