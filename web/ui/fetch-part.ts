/** Fetches one of the page's own files. */
export async function fetchPart(url: string): Promise<Response> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} could not be loaded (${response.status}). Reload the page.`);
  return response;
}
