// As much of GitHub's runner as our workflows need. Shell steps really run; GitHub's own actions have stand-ins.
import { execFile } from "node:child_process";
import { cp, mkdtemp, readFile, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { runInNewContext } from "node:vm";
import { parse } from "yaml";

export const PROJECT = resolve(import.meta.dirname, "../..");

export async function readYaml(path) {
  return parse(await readFile(join(PROJECT, path), "utf8"));
}

function evaluate(expression, context) {
  const lookUp = (path) => String(path.split(".").reduce((value, key) => value?.[key], context) ?? "");
  const code = expression.replace(/\b[a-z]+(\.[\w-]+)+/g, (path) => JSON.stringify(lookUp(path)));
  return runInNewContext(code, { cancelled: () => false });
}

function expand(values, context) {
  const text = (value) => String(value).replace(/\$\{\{(.*?)\}\}/g, (_, expression) => evaluate(expression, context));
  return Object.fromEntries(Object.entries(values ?? {}).map(([name, value]) => [name, text(value)]));
}

export class Runner {
  log = "";
  /** The folder of each uploaded artifact, by name. */
  artifacts = new Map();

  /** @param env Beats a workflow's own variables, as the edits of whoever copies the file would. */
  constructor({ folder, checkout, actionPath, env }) {
    Object.assign(this, { folder, checkout, actionPath, env });
  }

  /** Whether each job passed, by name. */
  async runWorkflow(workflow) {
    const [needs, passed] = [{}, {}];
    for (const [name, job] of Object.entries(workflow.jobs)) {
      const [key, values] = Object.entries(job.strategy?.matrix ?? {})[0] ?? ["", [""]];
      if (!job.if && passed[job.needs] === false) continue;
      passed[name] = true;
      for (const value of values) {
        const context = { needs, matrix: { [key]: value }, strategy: { "job-total": values.length }, steps: {} };
        const machine = { cwd: await mkdtemp(join(this.folder, "job-")), env: workflow.env };
        if (!(await this.#runSteps(job.steps, context, machine))) passed[name] = false;
        needs[name] = { outputs: expand(job.outputs, context) };
      }
    }
    return passed;
  }

  async runAction(given, machine = { cwd: this.checkout }) {
    const action = await readYaml("action.yml");
    const unknown = Object.keys(given).filter((name) => !(name in action.inputs));
    if (unknown.length > 0) throw new Error(`action.yml has no input named ${unknown}`);
    const column = (table, key) =>
      Object.fromEntries(Object.entries(table).map(([name, row]) => [name, row[key] ?? ""]));
    const defaults = expand(column(action.inputs, "default"), { github: { token: "the-token" } });
    const context = { inputs: { ...defaults, ...expand(given, {}) }, steps: {} };
    const passed = await this.#runSteps(action.runs.steps, context, machine);
    return { passed, outputs: expand(column(action.outputs, "value"), context) };
  }

  async #runSteps(steps, context, machine) {
    for (const step of steps) {
      if (step.if && !evaluate(step.if, context)) continue;
      const result = step.run
        ? await this.#runShell(step, context, machine)
        : await this.#use(step.uses.split("@")[0], expand(step.with, context), machine);
      context.steps[step.id] = result;
      if (result?.passed === false) return false;
    }
    return true;
  }

  async #use(action, inputs, machine) {
    switch (action) {
      case "your-org/mb-visual-check":
        return this.runAction(inputs, machine);
      case "actions/checkout":
        machine.cwd = this.checkout;
        return {};
      case "actions/setup-node":
        return {};
      case "actions/upload-artifact": {
        const dir = await mkdtemp(join(this.folder, "artifact-"));
        // Like the real one, it leaves out hidden files.
        await cp(inputs.path, dir, { recursive: true, filter: (path) => !/\/\.[^/]*$/.test(path) });
        this.artifacts.set(inputs.name, dir);
        return { outputs: { "artifact-url": `https://github.test/artifacts/${inputs.name}` } };
      }
      case "actions/download-artifact":
        for (const [name, dir] of this.artifacts) {
          const wanted = name.startsWith(inputs.pattern.replace(/\*$/, ""));
          if (wanted) await cp(dir, join(machine.cwd, inputs.path, name), { recursive: true });
        }
        return {};
      default:
        throw new Error(`There is no stand-in for ${action}`);
    }
  }

  async #runShell(step, context, machine) {
    const temp = await mkdtemp(join(this.folder, "step-"));
    const output = join(temp, "output");
    await writeFile(output, "");
    const { cwd } = expand({ cwd: step["working-directory"] ?? "." }, context);
    const env = {
      PATH: `${dirname(process.execPath)}:${process.env.PATH}`,
      HOME: process.env.HOME,
      ...machine.env,
      GITHUB_ACTIONS: "true",
      GITHUB_ACTION_PATH: this.actionPath,
      GITHUB_OUTPUT: output,
      GITHUB_STEP_SUMMARY: join(this.folder, "summary.md"),
      RUNNER_TEMP: temp,
      ...this.env,
      ...expand(step.env, context),
    };
    const args = ["--noprofile", "--norc", "-eo", "pipefail", "-c", step.run];
    const passed = await new Promise((done) =>
      execFile("bash", args, { cwd: resolve(machine.cwd, cwd), env }, (error, stdout, stderr) => {
        this.log += stdout + stderr;
        done(!error);
      }),
    );
    const pairs = [...(await readFile(output, "utf8")).matchAll(/^(.+?)=(.*)$/gm)];
    return { passed, outputs: Object.fromEntries(pairs.map(([, name, value]) => [name, value])) };
  }
}
