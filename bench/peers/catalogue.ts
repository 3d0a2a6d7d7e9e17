import { pythonWith } from "../../scripts/python.mjs";

/** Each peer's package, and the function in ./python that runs it. */
export const PEERS = {
  "Optuna GP": { release: "optuna==5.1.0", entry: "with_optuna.gp" },
  "Optuna TPE": { release: "optuna==5.1.0", entry: "with_optuna.tpe" },
  pycma: { release: "cma==4.6.0", entry: "with_cma.run" },
  "Py-BOBYQA": { release: "Py-BOBYQA==1.5.0", entry: "with_bobyqa.run" },
  Ax: { release: "ax-platform==1.3.1", entry: "with_ax.run" },
  Xopt: { release: "xopt==3.2.2", entry: "with_xopt.run" },
  BayBE: { release: "baybe==0.15.0", entry: "with_baybe.run" },
};

export type Peer = keyof typeof PEERS;

const WITHOUT_TORCH: readonly Peer[] = ["Optuna TPE", "pycma", "Py-BOBYQA"];
const WITH_TORCH = (Object.keys(PEERS) as Peer[]).filter((peer) => !WITHOUT_TORCH.includes(peer));

const releasesOf = (peers: readonly Peer[]): string[] => peers.map((peer) => PEERS[peer].release);

/** Installs a peer if need be. Torch takes gigabytes, so those that can do without it are kept apart. */
export function pythonFor(peer: Peer): string {
  if (WITHOUT_TORCH.includes(peer)) return pythonWith("peers", releasesOf(WITHOUT_TORCH));
  return pythonWith("peers-torch", [
    ...releasesOf(WITH_TORCH),
    // Ax, Xopt and BayBE import torch.jit.script, which the latest torch lacks.
    "torch==2.9.1",
    // Optuna's GP is slower without it.
    "greenlet",
  ]);
}
