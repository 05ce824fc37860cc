/** Passes news to all who listen. */
export class Emitter<News = void> {
  private readonly listeners = new Set<(news: News) => void>();

  /** Returns the way to stop listening. */
  subscribe(listener: (news: News) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  emit(news: News): void {
    for (const listener of [...this.listeners]) listener(news);
  }
}
