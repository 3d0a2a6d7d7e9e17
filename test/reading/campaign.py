"""A campaign with urllib alone, which labels JSON as a form. Every seventh reading is NaN."""

import json
import sys
from urllib.request import ProxyHandler, build_opener

opener = build_opener(ProxyHandler({}))


def post(url, body):
    with opener.open(url, json.dumps(body).encode()) as reply:
        return json.load(reply)


def reading(point):
    value = (point["x"]["x"] - 0.4) ** 2 if point["id"] % 7 else float("nan")
    return {"point": point["id"], "value": value}


sessions = f"{sys.argv[1]}/v1/sessions"
session = f"{sessions}/{post(sessions, json.loads(sys.argv[2]))['id']}"
turn = post(f"{session}/ask", {})
while turn["status"] == "running":
    turn = post(f"{session}/tell", reading(turn["points"][0]))
print(json.dumps(turn))
