// The package as its users get it. This needs the npm registry.

import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { resolve } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { version } from "../../../package.json";
import { Background, lines, output, PAGE_URL, scratchFolder } from "../../support/processes";

const file = scratchFolder(afterAll);
// Without this checkout's tools and npm settings, so that a missing step shows.
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache))/.test(name))),
  PATH: process.env.PATH.split(":")
    .filter((folder) => !folder.includes("node_modules"))
    .join(":"),
};

async function runIn(cwd, command, ...args) {
  const program = new Background(command, args, { cwd, env });
  const [status] = await program.ended;
  return { status, printed: program.printed };
}

async function succeed(cwd, command, ...args) {
  const { status, printed } = await runIn(cwd, command, ...args);
  expect(status, printed).toBe(0);
  return printed;
}

/** It takes dist/ as it is; the git URL shows that it builds. */
async function tarball() {
  const source = file("packed");
  for (const path of ["dist", "examples", "docs", "README.md", "LICENSE"])
    cpSync(path, `${source}/${path}`, { recursive: true });
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  // Some versions of npm run `prepare` even with --ignore-scripts.
  writeFileSync(`${source}/package.json`, JSON.stringify({ ...manifest, scripts: {} }));
  await succeed(source, "npm", "pack", "--pack-destination", file());
  return file(`webbts-${version}.tgz`);
}

/** The files as they are now, committed or not. */
async function gitUrl() {
  const source = file("repository");
  const paths = lines(await output("git", ["ls-files", "--cached", "--others", "--exclude-standard"]));
  for (const path of paths.filter((path) => existsSync(path))) cpSync(path, `${source}/${path}`);
  const git = (...args) => succeed(source, "git", "-c", "user.name=test", "-c", "user.email=test@example.org", ...args);
  await git("init");
  await git("add", ".");
  await git("commit", "--no-gpg-sign", "--message", "test");
  return `git+file://${source}`;
}

async function install(name, source) {
  const project = file(name);
  mkdirSync(project);
  writeFileSync(`${project}/package.json`, JSON.stringify({ private: true, type: "module" }));
  await succeed(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", await source());
  cpSync(`${project}/node_modules/webbts/examples`, project, { recursive: true });
  return project;
}

const installs = {};
beforeAll(() => {
  for (const source of [tarball, gitUrl])
    (installs[source.name] = install(`from-${source.name}`, source)).catch(String);
});
afterAll(() => Promise.allSettled(Object.values(installs)), 300_000);

const WEBBTS = "node_modules/.bin/webbts";

const MISUSE = `
import { createLab } from "webbts";
import { Rsl } from "webbts/abis";
// @ts-expect-error
Rsl.encode({ type: "pagingCommand", group: 3 });
// @ts-expect-error
await createLab({ config: { cell: { band: "gsm901" } } });
`;

describe("the command", () => {
  const webbts = async (...args) => runIn(await installs.tarball, WEBBTS, ...args);

  test.each(["serve", "run", "lab", "decode", "demod", "check"])("%s has --help and --version", async (command) => {
    const answers = await Promise.all(["--help", "--version", "--nonsense"].map((flag) => webbts(command, flag)));
    expect(answers).toEqual([
      { status: 0, printed: expect.stringContaining(`Usage: webbts ${command} `) },
      { status: 0, printed: `${version}\n` },
      { status: 1, printed: expect.stringMatching(/^error: /) },
    ]);
  });

  test("a mistyped command is named", async () => {
    expect(await webbts("rnu")).toEqual({ status: 1, printed: expect.stringMatching(/^error: unknown command 'rnu'/) });
  });

  test("a busy port is named", async () => {
    const other = createServer().listen(0, "127.0.0.1");
    onTestFinished(() => other.close());
    await once(other, "listening");
    const { port } = other.address();
    expect(await webbts("--no-open", "--port", String(port))).toEqual({
      status: 1,
      printed: `error: cannot listen on port ${port}: another program is using it. Choose another with --port.\n`,
    });
  });
});

describe.each(["tarball", "gitUrl"])("installed from a %s", (source) => {
  let project;
  beforeAll(async () => void (project = await installs[source]), 300_000);

  test("run registers two phones", async () => {
    const printed = await succeed(project, WEBBTS, "run", "--fast", "--seconds", "5");
    expect(printed.match(/IMSI \d+: Registered/g)).toHaveLength(2);
  });

  test("serve gives the page and every file that it is made of", async () => {
    const server = new Background(WEBBTS, ["--no-open", "--port", "0"], { cwd: project, env });
    onTestFinished(() => server.stop());
    const url = await server.prints(PAGE_URL);
    const get = async (path) => {
      const response = await fetch(new URL(path, url));
      expect(response.status, path).toBe(200);
      return response.text();
    };
    const { files } = JSON.parse(/BUILD = (.*);/.exec(await get("service-worker.js"))[1]);
    expect(files).toContainEqual(expect.stringMatching(/\.wasm$/));
    expect(files).toContain(/src="\.\/(.*?\.js)"/.exec(await get("/"))[1]);
    for (const path of files) await get(path);
  });

  test("the examples run", async () => {
    expect(lines(await succeed(project, "node", "abis.js"))).toEqual([
      "Request 229 came 2 symbols late",
      expect.stringMatching(/^Refused: .*access delay/i),
      "PAGING COMMAND: 00 0d 00 0c 15 01 90 0e 03 0c 05 f4 12 34 56 78",
    ]);
    expect(await succeed(project, "node", "headless.js")).toMatch(
      /activates TS0 SDCCH[^]*\n1002 has an SMS from 1001: Hello over the air\n$/,
    );
  });

  test("the examples and the declarations pass the type checker, and misuse does not", async () => {
    writeFileSync(`${project}/misuse.ts`, MISUSE);
    writeFileSync(
      `${project}/host.d.ts`,
      "declare const process: { argv: string[] }, console: { log(line: string): void };",
    );
    const compilerOptions = {
      module: "nodenext",
      lib: ["es2023"],
      types: [],
      strict: true,
      checkJs: true,
      noEmit: true,
      skipDefaultLibCheck: true,
    };
    // Valibot's declarations name these, which Node's and the DOM's both have.
    writeFileSync(`${project}/web.d.ts`, "interface Blob {} interface File {} interface URL {}");
    writeFileSync(`${project}/tsconfig.json`, JSON.stringify({ compilerOptions }));
    expect(await succeed(project, resolve("node_modules/.bin/tsc"), "--listFiles")).toMatch(/headless\.js/);
  });
});
