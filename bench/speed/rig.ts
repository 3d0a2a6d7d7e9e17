import { Agent, request } from "node:http";
import { range, sum } from "../../src/maths/vector.js";
import type { Point, Turn } from "../../src/schemas/replies.js";

const agent = new Agent({ keepAlive: true });

/** Node's own client, since fetch costs more than a tell. Reading the JSON is not timed. */
export function post<Body>(
  url: string,
  body: object | string,
): Promise<{ body: Body; ms: number }> {
  const text = typeof body === "string" ? body : JSON.stringify(body);
  const options = { method: "POST", agent, headers: { "content-type": "application/json" } };
  return new Promise((resolve, reject) => {
    const began = performance.now();
    const sent = request(url, options, (reply) => {
      let answer = "";
      reply.on("data", (chunk) => (answer += chunk));
      reply.on("end", () => {
        const ms = performance.now() - began;
        if (reply.statusCode! < 300) resolve({ body: JSON.parse(answer), ms });
        else reject(new Error(`${reply.statusCode} from ${url}: ${answer}`));
      });
    });
    sent.on("error", reject).end(text);
  });
}

export const specOf = (method: string, knobs = 8) => ({
  parameters: range(knobs).map((i) => ({ name: `x${i}`, min: 0, max: 10, start: 2 })),
  method: { name: method },
  seed: 1,
});

export const readingOf = ({ id, vector }: Point): { point: number; value: number } => ({
  point: id,
  value: sum(vector.map((x) => (x - 6) ** 2)) + Math.sin(id * id) / 10,
});

/** A client whose readings take no time. */
export class Rig {
  private constructor(
    readonly url: string,
    private turn: Turn,
  ) {}

  static async create(server: string, method = "spsa", knobs?: number): Promise<Rig> {
    const { body } = await post<{ id: string }>(`${server}/v1/sessions`, specOf(method, knobs));
    return Rig.join(server, body.id);
  }

  static async join(server: string, id: string): Promise<Rig> {
    const url = `${server}/v1/sessions/${id}`;
    return new Rig(url, (await post<Turn>(`${url}/ask`, {})).body);
  }

  /** Each gives the milliseconds that its tell took. */
  tellOne = (): Promise<number> => this.tell(readingOf(this.turn.points[0]));
  tellPair = (): Promise<number> => this.tell({ measurements: this.turn.points.map(readingOf) });

  /** Corrects the reading that came so many before the waiting points, and gives the milliseconds. */
  async correct(how: "amend" | "retract", back: number): Promise<number> {
    const point = this.turn.points[0].id - back;
    const body = how === "amend" ? { stderr: 0.2 } : {};
    const { ms } = await post(`${this.url}/measurements/${point}/${how}`, body);
    this.turn = (await post<Turn>(`${this.url}/ask`, {})).body;
    return ms;
  }

  private async tell(readings: object): Promise<number> {
    const { body, ms } = await post<Turn>(`${this.url}/tell`, readings);
    if (body.status !== "running") throw new Error(`A session is ${body.status}: ${body.reason}`);
    this.turn = body;
    return ms;
  }
}
