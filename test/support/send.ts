import { request } from "node:http";

/** Posts exactly these bytes, with this label or none. The reply has the shape of supertest's. */
export function send(url, body: string | Buffer, label?: string) {
  const headers = label === undefined ? {} : { "content-type": label };
  return new Promise((resolve, reject) => {
    const answered = (reply) => {
      let text = "";
      reply.setEncoding("utf8").on("data", (chunk) => (text += chunk));
      reply.on("end", () =>
        resolve({ status: reply.statusCode, headers: reply.headers, text, body: JSON.parse(text) }),
      );
    };
    request(url, { method: "POST", headers }, answered).on("error", reject).end(body);
  });
}

export const utf16 = (text) => Buffer.from(text, "utf16le");
