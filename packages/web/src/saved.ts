// Local storage may be full or forbidden. The page then works all the same, and forgets.

export function loadSaved(key: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(`bgpls.${key}`) ?? 'null');
  } catch {
    return null;
  }
}

export function save(key: string, value: unknown): void {
  try {
    localStorage.setItem(`bgpls.${key}`, JSON.stringify(value));
  } catch (error) {
    console.warn(`The ${key} could not be saved`, error);
  }
}
