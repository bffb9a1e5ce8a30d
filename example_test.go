package cocheck_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cocheck/cocheck"
)

func Example() {
	auction, err := cocheck.Load("examples/auction.yaml")
	if err != nil {
		log.Fatal(err)
	}
	result, err := auction.Check(context.Background(), "violated(Valid_Information)")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, "on day", result.Trace[len(result.Trace)-1].Time)
	// Output: holds on day 2
}
