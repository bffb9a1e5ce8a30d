package cocheck_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cocheck/cocheck"
)

func ExampleModel_Lint() {
	model, err := cocheck.Load("examples/faulty.yaml")
	if err != nil {
		log.Fatal(err)
	}
	findings, err := model.Lint(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range findings {
		fmt.Println(f.Severity, f.Code, f.Clauses[0])
	}
	// Output:
	// warning trap Draft
	// warning no-deadline Pay
	// warning conflict Erase
	// warning dead-clause Discount
}

func ExampleModel_Outcomes() {
	model, err := cocheck.Load("examples/auction.yaml")
	if err != nil {
		log.Fatal(err)
	}
	best, more, err := model.Outcomes(context.Background(), 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(best[0].End, best[0].Satisfied, more)
	// Output: complete [Inadequate_Item Valid_Information] true
}
