// The least that a durable tell could cost: one Fastify route, and one synced insert.
import Fastify from "fastify";
import { Database } from "../../dist/store/driver.js";

const database = new Database(process.argv[2]);
database.pragma("journal_mode = WAL");
database.pragma("synchronous = FULL");
database.pragma("fullfsync = ON");
database.exec("CREATE TABLE readings (point INTEGER PRIMARY KEY, value REAL)");
const insert = database.prepare("INSERT INTO readings (value) VALUES (?)");

const app = Fastify();
app.post("/tell", async ({ body }) => ({ point: insert.run(body.value).lastInsertRowid }));
console.log(await app.listen({ host: "127.0.0.1", port: 0 }));
