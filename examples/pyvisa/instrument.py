"""A simulated SCPI instrument: two piezo voltages steer a beam into a fibre, read by a power meter.

python instrument.py [PORT]
"""

import math
import random
import socketserver
import sys

VOLT_COMMANDS = ("SOUR1:VOLT", "SOUR2:VOLT")
BEST_VOLTS = (42.0, 31.0)
BEAM_WIDTH_VOLTS = 30.0
PEAK_WATTS = 2e-3
NOISE_WATTS = 1e-5


class Instrument(socketserver.StreamRequestHandler):
    def handle(self) -> None:
        volts = dict.fromkeys(VOLT_COMMANDS, 0.0)
        noise = random.Random(1)
        for line in self.rfile:
            command, _, argument = line.decode().strip().upper().partition(" ")
            if command in volts:
                volts[command] = float(argument)
            elif command == "*IDN?":
                self.wfile.write(b"Tuneloop,Simulated fibre coupler,0,1.0\n")
            elif command == "MEAS:POW?":
                miss = math.dist(volts.values(), BEST_VOLTS) / BEAM_WIDTH_VOLTS
                watts = PEAK_WATTS * math.exp(-(miss**2)) + noise.gauss(0, NOISE_WATTS)
                self.wfile.write(f"{watts:+.6E}\n".encode())


if __name__ == "__main__":
    port = int(sys.argv[1]) if len(sys.argv) > 1 else 5025
    socketserver.TCPServer.allow_reuse_address = True
    with socketserver.TCPServer(("127.0.0.1", port), Instrument) as server:
        print(f"TCPIP::127.0.0.1::{server.server_address[1]}::SOCKET", flush=True)
        server.serve_forever()
