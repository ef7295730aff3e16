import { isIpAddress, isPublicAddress } from "../src/lib";

export interface AddressRules {
  /** Which IP addresses may be contacted. The default is the public ones. */
  mayContact?: (address: string) => boolean;
  /** Also allows a name, and never a bare address, that resolves into 198.18.0.0/15. */
  allowVpn?: boolean;
}

/** Some VPNs answer every look-up with a stand-in from this range, and route it to the real host. */
const isVpnStandIn = (address: string): boolean => /^(::ffff:)?198\.1[89]\./.test(address);

/** Why the proxy may not contact a host that has these addresses, or undefined if it may. */
export function addressRefusal(
  hostname: string,
  addresses: readonly string[],
  { mayContact = isPublicAddress, allowVpn = false }: AddressRules,
): string | undefined {
  const barred = addresses.filter((address) => !mayContact(address));
  if (addresses.length > 0 && barred.length === 0) return undefined;
  if (barred.length === 0 || isIpAddress(hostname) || !barred.every(isVpnStandIn))
    return `${hostname} is a private or loopback address, which the proxy refuses. To allow those, start whittle with --allow-private.`;
  return allowVpn
    ? undefined
    : `${hostname} resolves to ${barred[0]}, in 198.18.0.0/15, as every name does under some VPNs. To allow that range alone, start whittle with --allow-vpn.`;
}
