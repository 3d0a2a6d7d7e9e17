import type { Experiment } from "./experiment.js";
import * as gerencserHillVago from "./gerencser-hill-vago.js";
import * as gerencserVago from "./gerencser-vago.js";
import type { Panel } from "./plot.js";
import * as sadegh from "./sadegh.js";
import * as uosaki from "./uosaki.js";
import * as wangSpall from "./wang-spall.js";

export interface Paper {
  readonly experiments: readonly Experiment[];
  panels?(): Panel[];
}

export const PAPERS: Record<string, Paper> = {
  sadegh,
  "wang-spall": wangSpall,
  "gerencser-vago": gerencserVago,
  uosaki,
  "gerencser-hill-vago": gerencserHillVago,
};
