import { bowl, specFor } from "./bowl.js";

/** The body of a successful request. A lost connection rejects with a TypeError. */
export async function call(url, body?) {
  const reply = await fetch(url, body && { method: "POST", body: JSON.stringify(body) });
  const text = await reply.text();
  if (!reply.ok) throw new Error(`${reply.status} from ${url}: ${text}`);
  return JSON.parse(text);
}

/** A rig that tells readings as fast as it can, and remembers each one that was acknowledged. */
export class BusyRig {
  acknowledged = new Map();
  /** The tell that got no reply, which a real client would send again. */
  unanswered;
  /** The log has been checked up to here. */
  audited = 0;

  constructor(readonly path) {}

  static async join(url, method, seed = 1) {
    const { id } = await call(`${url}/v1/sessions`, specFor(method, { seed }));
    return new BusyRig(`/v1/sessions/${id}`);
  }

  /** Works until it has told `until` readings or the server goes, and gives the last reply. */
  async work(url, until = Infinity) {
    let turn;
    try {
      if (this.unanswered) await this.tell(url, this.unanswered);
      turn = await call(`${url}${this.path}/ask`, {});
      while (turn.used < until) {
        const [{ id, vector }] = turn.points;
        turn = await this.tell(url, { point: id, value: bowl(vector) + Math.sin(id) / 10 });
      }
    } catch (error) {
      if (!(error instanceof TypeError && error.cause)) throw error;
    }
    return turn;
  }

  async tell(url, reading) {
    this.unanswered = reading;
    const turn = await call(`${url}${this.path}/tell`, reading);
    this.acknowledged.set(reading.point, reading.value);
    this.unanswered = undefined;
    return turn;
  }

  /** The acknowledged readings that the server has lost, altered or doubled since the last audit. */
  async audit(url, from = this.audited) {
    const stored = [];
    for (let after = from; after !== null;) {
      const page = await call(`${url}${this.path}/measurements?limit=10000&after=${after}`);
      stored.push(...page.measurements);
      after = page.next;
    }
    this.audited = this.acknowledged.size;
    return [...this.acknowledged]
      .slice(from)
      .filter(([point, value], i) => stored[i]?.point !== point || stored[i].value !== value);
  }
}
