import { isIP } from "node:net";
import proxyAddr from "@fastify/proxy-addr";
import type { FastifyRequest } from "fastify";

/** Whether an IP address is in some list. */
export type AddressTest = (address: string | undefined) => boolean;

const NAMED_RANGES = new Set(["loopback", "linklocal", "uniquelocal"]);

/** Whether text is an address, a range such as `10.0.0.0/8`, or one of Fastify's names for a range. */
export function isAddressRange(text: string): boolean {
  if (NAMED_RANGES.has(text)) return true;
  const [, address = "", bits] = /^([^/%]+)(?:\/(\d+))?$/.exec(text) ?? [];
  const family = isIP(address);
  return (
    family !== 0 && (bits === undefined || (Number(bits) >= 1 && Number(bits) <= (family === 4 ? 32 : 128)))
  );
}

export function addressTest(ranges: readonly string[]): AddressTest {
  const includes = proxyAddr.compile([...ranges]);
  return (address) => address !== undefined && includes(address, 0);
}

/** Does for one request what Fastify's `trustProxy` does for a whole server. */
export function applyProxyHeaders(request: FastifyRequest, isProxy: AddressTest): void {
  const { raw, headers } = request;
  if (!isProxy(raw.socket.remoteAddress)) return;
  Object.defineProperties(request, {
    // `X-Forwarded-For` is read from the right,
    // since the client can forge entries before the last untrusted one.
    ip: { configurable: true, get: () => proxyAddr(raw, isProxy) },
    host: { configurable: true, value: lastOf(headers["x-forwarded-host"]) || request.host },
    protocol: { configurable: true, value: lastOf(headers["x-forwarded-proto"]) || request.protocol },
  });
}

function lastOf(header: string | string[] | undefined): string | undefined {
  return header?.toString().split(",").at(-1)?.trim();
}
