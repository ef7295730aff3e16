import ipaddr from "ipaddr.js";

type Address = ipaddr.IPv4 | ipaddr.IPv6;

/** Azure's platform address lies in a public block, and only its own machines reach it. */
const AZURE_PLATFORM = "168.63.129.16";

/** Reads dotted IPv4, or IPv6 with or without brackets. IPv4 in its mapped form is read as IPv4. */
function parse(text: string): Address | undefined {
  const bare = text.replace(/^\[(.*)\]$/, "$1");
  if (ipaddr.IPv4.isValidFourPartDecimal(bare)) return ipaddr.IPv4.parse(bare);
  // The URL parser gives the one spelling: the library would take `::1.2.3.4` for a mapped address.
  if (!/^[\da-f:.]+$/i.test(bare) || !URL.canParse(`http://[${bare}]`)) return undefined;
  return ipaddr.process(new URL(`http://[${bare}]`).hostname.slice(1, -1));
}

export function isIpAddress(text: string): boolean {
  return parse(text) !== undefined;
}

/** Whether an IP address belongs to a host on the internet. Text that is no address does not. */
export function isPublicAddress(text: string): boolean {
  const address = parse(text);
  if (!address) return false;
  if (address.kind() === "ipv4")
    return address.range() === "unicast" && address.toString() !== AZURE_PLATFORM;
  // A NAT64 gateway passes these on to the IPv4 address in their last 32 bits.
  if (address.match(ipaddr.parseCIDR("64:ff9b::/96")))
    return isPublicAddress(address.toByteArray().slice(-4).join("."));
  return address.range() === "unicast" && address.match(ipaddr.parseCIDR("2000::/3"));
}

/** Whether a name or an address can only mean this machine. */
export function isLoopbackHost(host: string): boolean {
  const address = parse(host);
  return address ? address.range() === "loopback" : /(^|\.)localhost\.?$/i.test(host);
}

/** Whether a URL's hostname shows, without a DNS look-up, that it is not on the internet. */
export function isPrivateHost(hostname: string): boolean {
  if (isIpAddress(hostname)) return !isPublicAddress(hostname);
  return /^[^.]*\.?$|\.(localhost|local|internal|lan|home\.arpa)\.?$/i.test(hostname);
}

/** Which of the browser's permissions a request to this host falls under. */
export function addressSpace(hostname: string): "loopback" | "local" | "public" {
  if (isLoopbackHost(hostname) || hostname === "0.0.0.0") return "loopback";
  const isLocal = ["private", "linkLocal", "uniqueLocal"].includes(parse(hostname)?.range() ?? "");
  return isLocal || hostname.endsWith(".local") ? "local" : "public";
}

/** An http(s) address as people type it, where the scheme may be left out. */
export function parseWebAddress(typed: string): URL | undefined {
  const text = typed.trim();
  const scheme = /^(localhost|127\.[\d.]+)(:|\/|$)/.test(text) ? "http" : "https";
  const address = /^[a-z][a-z\d+-]*:(?!\d)/i.test(text) ? text : `${scheme}://${text}`;
  if (/\s/.test(text) || !URL.canParse(address)) return undefined;
  const url = new URL(address);
  url.hash = "";
  return /^https?:$/.test(url.protocol) && !url.username && !url.password ? url : undefined;
}
