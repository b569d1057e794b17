/** The values of an `Accept` or `Accept-Encoding` header with their weights, best first. */
export function weighted(header: string): { value: string; weight: number }[] {
  return header
    .split(',')
    .map((item) => {
      const [value = '', ...parameters] = item.split(';').map((part) => part.trim().toLowerCase());
      const weight = parameters.find((parameter) => parameter.startsWith('q='))?.slice(2);
      return { value, weight: Number(weight ?? 1) || 0 };
    })
    .sort((a, b) => b.weight - a.weight);
}
