/** Ways in which two strings can differ that some databases do not see. */
export type Variant = 'case' | 'accent' | 'space';
export const VARIANTS: readonly [Variant, ...Variant[]] = ['case', 'accent', 'space'];

export const isVariant = (name: string): boolean => VARIANTS.some((variant) => variant === name);

const withoutAccents = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '');

/** Equal for a string and all its variants. */
export function folded(text: string): string {
  return withoutAccents(text).toLowerCase().trim();
}

export function vary(text: string, variant: Variant): string {
  if (variant === 'space') return `${text} `;
  if (variant === 'accent') return text.replace(/[aeiou]/i, (vowel) => `${vowel}\u0301`.normalize('NFC'));
  // The local part alone, as services often lower an address's domain.
  const [head = '', ...rest] = text.split('@');
  return [head === head.toUpperCase() ? head.toLowerCase() : head.toUpperCase(), ...rest].join('@');
}

/** How two strings that fold to the same differ. */
export function variantsBetween(a: string, b: string): Variant[] {
  const differs: Record<Variant, boolean> = {
    case: withoutAccents(a).trim() !== withoutAccents(b).trim(),
    accent: a.toLowerCase().trim() !== b.toLowerCase().trim(),
    space: withoutAccents(a).toLowerCase() !== withoutAccents(b).toLowerCase(),
  };
  return VARIANTS.filter((variant) => differs[variant]);
}
