mod course;
mod drawing;
mod made;
