import { amplifier } from "./amplifier.js";
import { orbit, quadrupoles } from "./beamline.js";
import { buffers } from "./buffers.js";
import { batch, blend, purity } from "./chemistry.js";
import { pid } from "./control.js";
import { compressor, fermenter, gate, staffing } from "./held-out.js";
import {
  coupling,
  deformableMirror,
  drifting,
  glitchy,
  modes,
  pinhole,
  wandering,
} from "./optics.js";
import type { Plant } from "./plant.js";
import { circuit } from "./quantum.js";
import { reactor } from "./reactor.js";
import { rosenSuzuki } from "./rosen-suzuki.js";
import { crystals, ligands } from "./screens.js";

type Catalogue = Readonly<Record<string, Plant>>;

export const NUMERIC_PLANTS: Catalogue = {
  reactor,
  "rosen-suzuki": rosenSuzuki,
  buffers,
  batch,
  purity,
  blend,
  coupling,
  glitchy,
  drifting,
  wandering,
  pinhole,
  modes,
  pid,
  quadrupoles,
  circuit,
  orbit,
  "mirror-24": deformableMirror(24, 500),
  "mirror-60": deformableMirror(60, 1200),
  fermenter,
  gate,
  compressor,
  staffing,
};

export const MIXED_PLANTS: Catalogue = { ligands, crystals };

/** Every plant with one objective. Those with several are in ./trade-offs.ts. */
export const PLANTS: Catalogue = { ...NUMERIC_PLANTS, amplifier, ...MIXED_PLANTS };
