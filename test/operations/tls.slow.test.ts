import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { lacksProgram } from "../support/environment.js";
import { until } from "../support/until.js";
import { DESK, FLOOR, newFolder, open } from "./rig.js";

it.skipIf(lacksProgram("openssl"))(
  "takes certificates from files beside the sessions file, and verifies them",
  async () => {
    const folder = newFolder();
    const openssl = (words: string) => execFileSync("openssl", words.split(" "), { cwd: folder, stdio: "pipe" });
    openssl(
      "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=A2X -addext subjectAltName=IP:127.0.0.1",
    );
    openssl("pkcs12 -export -in cert.pem -inkey key.pem -out both.pfx -passout pass:hunter2");
    const floor = { ...FLOOR, port: 0, tls: { pfx: { file: "both.pfx" }, passphrase: "hunter2" } };
    const { gateway } = await open({ sessions: { floor } }, { folder, transport: undefined });
    const desk = { ...DESK, ...gateway.address("floor"), logonTimeoutSeconds: 120 };

    await gateway.add("wary", { ...desk, tls: true });
    await gateway.add("desk", { ...desk, tls: { ca: { file: "cert.pem" } } });
    await until(
      "both have tried",
      () => gateway.session("desk").state === "ready" && gateway.session("wary").status.connectionError,
    );
    expect(gateway.session("wary").status.connectionError).toMatch(/self.signed certificate/);
    await expect(gateway.add("other", { ...floor, tls: { ...floor.tls, passphrase: "wrong" } })).rejects.toThrow(
      "sessions.other.tls: These settings do not work together",
    );
  },
);
