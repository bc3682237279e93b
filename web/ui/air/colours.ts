/** A canvas cannot use the theme's variables, so an element is given the colour and asked what that came to. */
export function themeColour(element: HTMLElement, name: string): string {
  element.style.outlineColor = `var(--${name})`;
  return getComputedStyle(element).outlineColor;
}
