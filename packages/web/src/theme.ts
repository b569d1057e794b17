import { useEffect, useState } from 'preact/hooks';
import { loadSaved, save } from './saved.ts';

export type Theme = 'light' | 'dark';

const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = (): Theme => (prefersDark.matches ? 'dark' : 'light');

function chosenTheme(): Theme {
  const saved = loadSaved('theme');
  return saved === 'light' || saved === 'dark' ? saved : systemTheme();
}

/** The system's theme until the user picks the other one, and a function that switches. */
export function useTheme(): [Theme, () => void] {
  const [theme, setTheme] = useState(chosenTheme);
  useEffect(() => {
    const update = (): void => setTheme(chosenTheme());
    prefersDark.addEventListener('change', update);
    return () => prefersDark.removeEventListener('change', update);
  }, []);
  // Set while rendering, because the map's effects read the theme's colours from the style sheet.
  document.documentElement.dataset.theme = theme;
  const toggle = (): void => {
    const other = theme === 'dark' ? 'light' : 'dark';
    save('theme', other === systemTheme() ? null : other);
    setTheme(other);
  };
  return [theme, toggle];
}
