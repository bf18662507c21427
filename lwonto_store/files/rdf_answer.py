"""An answer that can also be written as RDF."""

from abc import abstractmethod

from lwonto_store.answer import Answer
from lwonto_store.ntriples.document import Document


class RdfAnswer(Answer):
    """An answer that has the format `turtle`."""

    @abstractmethod
    def document(self) -> Document:
        """The answer as triples."""

    def to_turtle(self) -> str:
        """The graph of `document` as Turtle."""
        from lwonto_store.files.write import write_document

        return write_document(self.document()).decode()
