import { BlockList } from "node:net";
import fc from "fast-check";
import { expect, test } from "vitest";
import { answersTo, isExposed } from "../../server/hosts";
import { firstWebAddress } from "../../src/domain/site/page-proxy";
import { isLoopbackHost, isPrivateHost, isPublicAddress } from "../../src/lib/network/ip-address";

// These are pure functions: nothing in this file opens a connection.
const words = (text) => text.trim().split(/\s+/);

test("addresses that are not on the internet are not public", () => {
  const addresses = words(`
    0.0.0.0 10.0.0.1 100.64.0.0 100.127.255.255 127.0.0.1 127.255.255.254 169.254.169.254 168.63.129.16
    172.16.0.0 172.31.255.255 192.0.0.192 192.168.1.1 198.19.0.1 224.0.0.1 255.255.255.255
    :: ::1 [::1] ::127.0.0.1 ::8.8.8.8 ::ffff:10.0.0.1 ::ffff:7f00:1 64:ff9b::a9fe:a9fe 64:ff9b:1::1
    fc00::1 fd00:ec2::254 FE80::1 fe80::1%eth0 fec0::1 ff02::1 2001::1 2001:db8::1 2002:7f00:1::
    example.com 8.8.8 8.8.8.256 010.8.8.8 ::1]/x`);
  expect(addresses.filter(isPublicAddress)).toEqual([]);
});

test("addresses just outside the reserved blocks are public", () => {
  const addresses = words(`
    1.1.1.1 9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 172.15.255.255 172.32.0.0 192.167.0.1
    223.255.255.255 ::ffff:8.8.8.8 64:ff9b::808:808 2606:4700::1111 [2a00:1450::1] 2001:4860::8888`);
  expect(addresses.filter((address) => !isPublicAddress(address))).toEqual([]);
});

test("an IPv4 address gets the same verdict in each of its IPv6 forms, and agrees with Node's reading", () => {
  const loopback = new BlockList();
  loopback.addSubnet("127.0.0.0", 8);
  const first = fc.oneof(fc.nat(255), fc.constantFrom(10, 127, 172, 192));
  fc.assert(
    fc.property(fc.tuple(first, fc.nat(255), fc.nat(255), fc.nat(255)), (bytes) => {
      const address = bytes.join(".");
      expect(isPublicAddress(`::ffff:${address}`)).toBe(isPublicAddress(address));
      expect(isPublicAddress(`64:ff9b::${address}`)).toBe(isPublicAddress(address));
      expect(isLoopbackHost(address)).toBe(loopback.check(address));
    }),
    { seed: 7, numRuns: 200 },
  );
});

test("a private host is recognised however its URL spells it", () => {
  const isPrivate = (host) => isPrivateHost(new URL(`http://${host}/`).hostname);
  const hosts = words(
    "2130706433 0x7f.1 0177.0.0.1 127.1 ①②⑦.0.0.1 LOCALHOST. a.localhost nas printer.local a@10.0.0.1",
  );
  expect(hosts.filter((host) => !isPrivate(host))).toEqual([]);
  expect(words("example.com localhost.example.com 8.8.8.8").filter(isPrivate)).toEqual([]);
});

test("a server answers to loopback names and listed names, and to addresses only when it is open", () => {
  const hosts = words(`localhost:1 127.0.0.1 [::1]:1 192.168.1.5:1 CHAT.example.com. evil.example
    localhost.evil.example 127.0.0.1.evil.example evil.example@localhost localhost/x`);
  const answered = (reach) => [...hosts, "", undefined].filter((host) => answersTo(host, reach));
  expect(answered({ host: "localhost", allowedHosts: [] })).toEqual(hosts.slice(0, 3));
  expect(answered({ host: "0.0.0.0", allowedHosts: ["chat.example.com"] })).toEqual(
    hosts.slice(0, 5),
  );
});

test("a server is exposed by its address or by a name that it answers to", () => {
  for (const host of words("localhost 127.0.0.1 [::1]"))
    expect(isExposed({ host, allowedHosts: [] })).toBe(false);
  for (const host of words("0.0.0.0 [::] 192.168.1.5 nas"))
    expect(isExposed({ host, allowedHosts: [] })).toBe(true);
  expect(isExposed({ host: "localhost", allowedHosts: ["chat.example.com"] })).toBe(true);
});

test.each([
  ["/import https://a.example/x?y=1&z#top and sum it up", "https://a.example/x?y=1&z#top"],
  ["read <https://a.example/x>.", "https://a.example/x"],
  ["(see https://a.example/Go_(game)).", "https://a.example/Go_(game)"],
  ["/import https://", undefined],
  ["no address", undefined],
])("the address in %j is %s", (text, address) => {
  expect(firstWebAddress(text)?.href).toBe(address);
});
